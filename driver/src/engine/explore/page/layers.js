// Lays out a directed graph in layers, after Sugiyama.
//
// Edges that close a loop are turned round, and each node goes one layer below the lowest that leads to it. An edge
// that crosses layers gets a thin waypoint in each, so that it passes between nodes and not through them.

import { greatest } from "./dom.js";

/** @typedef {{width: number, height: number, x: number, y: number, floor: number, layer: number, above: Spot[], below: Spot[]}} Spot */
/** @typedef {{from: number, to: number, isBack: boolean, route: Spot[]}} Edge The route runs from top to bottom. */

const GAP = { across: 22, down: 42 };

/**
 * Searches depth first from node 0. Gives the edges, and the nodes in an order where only back edges go back.
 * @param {number[][]} successors
 * @returns {{edges: Edge[], order: number[]}}
 */
function search(successors) {
  /** @type {Edge[]} */
  const edges = [];
  const order = [];
  const states = successors.map(() => "new");
  for (let root = 0; root < successors.length; root++) {
    const path = states[root] === "new" ? [{ node: root, next: 0 }] : [];
    while (path.length) {
      const top = path[path.length - 1];
      const to = successors[top.node][top.next++];
      states[top.node] = to === undefined ? "done" : "open";
      if (to === undefined) {
        order.push(top.node);
        path.pop();
      } else {
        edges.push({ from: top.node, to, isBack: states[to] === "open", route: [] });
        if (states[to] === "new") path.push({ node: to, next: 0 });
      }
    }
  }
  return { edges, order: order.reverse() };
}

/**
 * Moves each spot of a layer toward its neighbours, as far as the others in the layer allow.
 * @param {Spot[]} layer
 * @param {"above" | "below"} side
 * @returns {void}
 */
function settle(layer, side) {
  const wish = new Map(layer.map((spot) => [spot, spot[side].length ? spot[side].reduce((sum, it) => sum + it.x, 0) / spot[side].length : spot.x]));
  layer.sort((a, b) => Number(wish.get(a)) - Number(wish.get(b)));
  // Spots that would overlap join in a run, which stands where its members wish on average.
  /** @type {{spots: Spot[], width: number, left: number}[]} */
  const runs = [];
  for (const spot of layer) {
    const width = spot.width + GAP.across;
    let run = { spots: [spot], width, left: Number(wish.get(spot)) - width / 2 };
    for (let last = runs.at(-1); last && last.left + last.width > run.left; last = runs.at(-1)) {
      const spots = [...last.spots, ...run.spots];
      run = { spots, width: last.width + run.width, left: (last.left * last.spots.length + (run.left - last.width) * run.spots.length) / spots.length };
      runs.pop();
    }
    runs.push(run);
  }
  for (let { spots, left } of runs) {
    for (const spot of spots) {
      spot.x = left + (spot.width + GAP.across) / 2;
      left += spot.width + GAP.across;
    }
  }
}

/**
 * @param {{width: number, height: number}[]} sizes
 * @param {number[][]} successors
 * @returns {{spots: Spot[], edges: Edge[], width: number, height: number}} Each `x` is a middle, each `y` a top, and each `floor` the bottom of its layer.
 */
export function layOut(sizes, successors) {
  const { edges, order } = search(successors);
  /** @type {Spot[]} */
  const spots = sizes.map((size, index) => ({ ...size, x: index, y: 0, floor: 0, layer: 0, above: [], below: [] }));
  const forward = Map.groupBy(edges.filter((edge) => !edge.isBack), (edge) => edge.from);
  for (const node of order) {
    for (const { to } of forward.get(node) ?? []) spots[to].layer = Math.max(spots[to].layer, spots[node].layer + 1);
  }

  /** @type {Spot[][]} */
  const layers = Array.from({ length: greatest(spots.map((spot) => spot.layer)) + 1 }, () => []);
  spots.forEach((spot) => layers[spot.layer].push(spot));
  for (const edge of edges) {
    const [top, bottom] = edge.isBack ? [spots[edge.to], spots[edge.from]] : [spots[edge.from], spots[edge.to]];
    // A back edge runs beside its two ends as well, so that it can leave from below and arrive from above.
    const [first, last] = edge.isBack ? [top.layer, bottom.layer] : [top.layer + 1, bottom.layer - 1];
    for (let layer = first; layer <= last; layer++) {
      edge.route.push({ width: 0, height: 0, x: sizes.length, y: 0, floor: 0, layer, above: [], below: [] });
      layers[layer].push(edge.route[layer - first]);
    }
    const chain = edge.isBack ? edge.route : [top, ...edge.route, bottom];
    chain.slice(1).forEach((spot, index) => {
      spot.above.push(chain[index]);
      chain[index].below.push(spot);
    });
    if (edge.isBack) edge.route[0].above.push(top);
  }

  for (let round = 0; round < 4; round++) {
    layers.forEach((layer) => settle(layer, "above"));
    layers.toReversed().forEach((layer) => settle(layer, "below"));
  }
  layers.forEach((layer) => settle(layer, "above"));

  const all = layers.flat();
  const left = all.reduce((least, spot) => Math.min(least, spot.x - spot.width / 2), Infinity) - GAP.across;
  let y = GAP.down / 2;
  for (const layer of layers) {
    const height = greatest(layer.map((spot) => spot.height));
    layer.forEach((spot) => Object.assign(spot, { x: spot.x - left, y, floor: y + height }));
    y += height + GAP.down;
  }
  return { spots, edges, width: greatest(all.map((spot) => spot.x + spot.width / 2)) + GAP.across, height: y };
}
