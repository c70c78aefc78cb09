// A pane of text, and rows of text inside a picture. Every row that has a source line says so in `data-line`.

import { CHARACTER, ROW, caption, html, svg } from "./dom.js";
import { highlighter } from "./highlight.js";

/** @import { Listing } from "./data.js" */

/** Rows are coloured this many at a time, once they scroll into view, so a long listing opens at once. */
const CHUNK = 100;

/**
 * @param {string} title
 * @param {string} detail
 * @param {string} kind
 * @param {Node[]} content
 * @returns {HTMLElement}
 */
export function pane(title, detail, kind, content) {
  const scroll = html("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": title }, content);
  return html("section", { class: `pane ${kind}` }, [html("h3", {}, [title, html("span", {}, [detail])]), scroll]);
}

/**
 * @param {Listing} listing
 * @param {string} language
 * @param {string} [mark] The class of the rows that changed.
 * @param {number[][]} [runs] Those rows.
 * @returns {HTMLElement}
 */
export function textOf({ rows, lines }, language, mark = "", runs = []) {
  const elements = rows.map((row, index) => {
    // A pane is narrow, so a remark does not keep its distant column.
    const text = language === "snapshot" ? row.replace(/^([^";#]*[^ ";#]) {3,}(?=[;#] )/, "$1  ") : row;
    const element = html("div", { class: "row" }, [html("span", {}, [text])]);
    if (lines[index]) element.dataset.line = String(lines[index]);
    if (lines[index] && lines[index] !== lines[index - 1]) element.dataset.label = String(lines[index]);
    return element;
  });
  for (const [from, to] of runs) elements.slice(from, to).forEach((element) => element.classList.add(mark));

  const highlight = highlighter(language);
  const watcher = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(target);
      for (const span of target.querySelectorAll(".row > span")) {
        const pieces = highlight(span.textContent ?? "");
        if (pieces.length < 2000) span.replaceChildren(...pieces.map(([text, kind]) => (kind ? html("span", { class: kind }, [text]) : text)));
      }
    }
  });
  const chunks = [];
  for (let start = 0; start < elements.length; start += CHUNK) {
    chunks.push(html("div", {}, elements.slice(start, start + CHUNK)));
    watcher.observe(chunks[chunks.length - 1]);
  }
  return html("div", { class: "rows" }, chunks);
}

const highlightSnapshot = highlighter("snapshot");

/**
 * One row of code in a picture, on a band that lights up with its line.
 * @param {{x: number, y: number, width: number}} band
 * @param {string} text
 * @param {number} line
 * @param {typeof highlightSnapshot} [highlight]
 * @returns {SVGElement}
 */
export function drawnRow({ x, y, width }, text, line, highlight = highlightSnapshot) {
  const pieces = highlight(text).map(([piece, kind]) => svg("tspan", { class: kind }, [piece]));
  const code = caption(x + CHARACTER, y, pieces);
  // Fonts differ in width, and the drawing around the text does not.
  if (text) code.setAttribute("textLength", String([...text].length * CHARACTER));
  return svg("g", line ? { "data-line": line } : {}, [svg("rect", { x, y, width, height: ROW, class: "band" }), code]);
}
