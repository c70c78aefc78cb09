// What the driver put in the page.

import { byId } from "./dom.js";

/** @typedef {{rows: string[], lines: number[]}} Listing Rows of text, each with its source line or zero. */
/** @typedef {{removed: number[][], added: number[][]}} Changes */
/** @typedef {{listing: Listing, changes: Changes | null}} Output */
/** @typedef {{verdict: string, explanation: string, reference: string, own: string}} Replacement */
/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} contract
 * @property {string} input
 * @property {string} output
 * @property {string | null} packed
 * @property {Replacement | null} replacement
 */

/** @type {{file: string, language: string, has_source: boolean, start: string, passes: Step[]}} */
export const data = JSON.parse(byId("data").textContent ?? "");

/**
 * @template T
 * @param {string} packed
 * @returns {Promise<T>}
 */
export function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/**
 * What the pass with that index gave; at -1, what the first was given.
 * @param {number} index
 * @returns {Promise<Output>}
 */
export async function outputOf(index) {
  if (index < 0) return { listing: await unpack(data.start), changes: null };
  const { packed } = data.passes[index];
  return packed ? unpack(packed) : { listing: (await outputOf(index - 1)).listing, changes: { removed: [], added: [] } };
}

/**
 * The outermost functions of a listing, by name.
 * @param {Listing} listing
 * @returns {Map<string, Listing>}
 */
export function functionsOf({ rows, lines }) {
  const starts = rows.flatMap((row, index) => (row.startsWith("function ") ? [index] : []));
  return new Map(
    starts.map((start, index) => {
      const name = rows[start].slice("function ".length).split("(")[0];
      return [name, { rows: rows.slice(start, starts[index + 1]), lines: lines.slice(start, starts[index + 1]) }];
    }),
  );
}
