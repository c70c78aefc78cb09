// The explorer itself: which pass and view are shown, which source line is followed, and the keys.

import { drawBlocks } from "./blocks.js";
import { data, functionsOf, outputOf, unpack } from "./data.js";
import { byId, html } from "./dom.js";
import { drawFrames } from "./frames.js";
import { drawGraph } from "./graph.js";
import { drawIntervals } from "./intervals.js";
import { pane, textOf } from "./pane.js";

/** @import { Listing, Output, Step } from "./data.js" */

const state = { pass: 0, view: "text", function: "", line: 0, showsSource: data.has_source, drawing: 0 };
const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
const functionMenu = /** @type {HTMLSelectElement} */ (byId("function"));
const links = data.passes.map(({ name, packed, replacement }) => {
  const classes = `${packed ? "" : "unchanged"} ${replacement ? "replaced" : ""}`;
  return html("a", { href: `#${name}`, class: classes, title: packed ? "" : "changed nothing" }, [name]);
});
const source = outputOf(-1).then(({ listing }) => listing);
const sourcePane = source.then((listing) => pane("Source", data.file, "source", [textOf(listing, data.language)]));

/**
 * @param {Step} step
 * @returns {string[]}
 */
function viewsOf({ name, output, replacement }) {
  const offers = {
    verdict: replacement,
    text: true,
    blocks: name === "layout" && data.language === "dana" && data.has_source,
    frames: name === "closures",
    intervals: name === "liveness" || name === "regalloc",
    graph: /^(cfg|x86)::/.test(output),
  };
  return Object.entries(offers).flatMap(([view, isOffered]) => (isOffered ? [view] : []));
}

/**
 * Fills the menu of functions, and gives the chosen one. At first that is the one with the followed line, or else a loop.
 * @param {Listing} listing
 * @returns {Listing}
 */
function chosenFunction(listing) {
  const functions = [...functionsOf(listing)];
  const find = (/** @type {(code: Listing, name: string) => boolean} */ suits) => functions.find(([name, code]) => suits(code, name));
  const chosen = find((_, name) => name === state.function) ?? find((code) => code.lines.includes(state.line || -1));
  const [name, code] = chosen ?? find((code) => code.rows.some((row) => row.startsWith("loop"))) ?? functions[0];
  functionMenu.replaceChildren(...functions.map(([it]) => html("option", {}, [it])));
  functionMenu.value = state.function = name;
  return code;
}

/**
 * @param {Step} step
 * @param {string} view
 * @returns {Promise<HTMLElement[]>}
 */
async function panesOf({ name, input, output, replacement }, view) {
  const [{ listing: before }, { listing: after, changes }] = await Promise.all([outputOf(state.pass - 1), outputOf(state.pass)]);
  if (view === "verdict" && replacement) {
    /** @type {[Listing, Output]} */
    const [reference, own] = [await unpack(replacement.reference), await unpack(replacement.own)];
    return [
      pane("Reference", output, "before", [textOf(reference, "snapshot", "removed", own.changes?.removed)]),
      pane("Replacement", output, "after", [textOf(own.listing, "snapshot", "added", own.changes?.added)]),
    ];
  }
  if (view === "text") {
    const earlier = state.pass === 0 && data.has_source ? [] : [pane("Before", input, "before", [textOf(before, "snapshot", "removed", changes?.removed)])];
    return [...earlier, pane("After", output, "after", [textOf(after, "snapshot", "added", changes?.added)])];
  }
  if (view === "blocks") return [pane("Blocks", "each from its leader to its end", "picture", drawBlocks(await source, after))];
  if (view === "frames") return [pane("Frames", "with an arrow for each static link", "picture", drawFrames(before, after))];
  const code = chosenFunction(after);
  if (view === "graph") return [pane("Control flow", "blocks in loops are tinted, and back edges are thick", "picture", drawGraph(code))];
  return [pane("Live intervals", "", "picture", drawIntervals(code, name === "regalloc" ? functionsOf(before).get(state.function) : undefined))];
}

/**
 * Shows what the URL's fragment names: `#PASS` or `#PASS/VIEW`.
 * @returns {Promise<void>}
 */
async function show() {
  const [name, wanted] = location.hash.slice(1).split("/");
  state.pass = Math.max(0, data.passes.findIndex((step) => step.name === name));
  const [step, drawing] = [data.passes[state.pass], ++state.drawing];
  const views = viewsOf(step);
  const view = (state.view = views.includes(wanted) ? wanted : views[0]);
  const panes = await panesOf(step, view);
  const sourceElement = await sourcePane;
  if (drawing !== state.drawing) return;

  links.forEach((link) => link.removeAttribute("aria-current"));
  links[state.pass].setAttribute("aria-current", "step");
  links[state.pass].scrollIntoView({ block: "nearest" });
  const [summary, ...contract] = step.contract.split("\n");
  document.title = `${step.name} · ${data.file}`;
  byId("name").textContent = step.name;
  byId("summary").replaceChildren(...summary.split("`").map((text, index) => (index % 2 ? html("code", {}, [text]) : text)));
  byId("contract").textContent = contract.filter((row) => !row.startsWith("```")).join("\n").trim();
  byId("note").textContent = step.packed ? "" : "This pass changed nothing.";
  showViews(step, views);

  sourceElement.hidden = !state.showsSource || view === "blocks";
  if (!sourceElement.isConnected) byId("panes").append(sourceElement);
  byId("panes").querySelectorAll(".pane:not(.source)").forEach((old) => old.remove());
  byId("panes").append(...panes);
  if (state.line) follow(state.line, null);
  else panes.forEach((element) => reveal(element.querySelector(".added, .removed")));
  document.body.dataset.shown = `${step.name}/${view}`;
}

/**
 * @param {Step} step
 * @param {string[]} views
 * @returns {void}
 */
function showViews({ name, replacement }, views) {
  const buttons = views.map((view) => {
    const button = html("button", { "aria-pressed": String(view === state.view) }, [view[0].toUpperCase() + view.slice(1)]);
    button.addEventListener("click", () => (location.hash = `${name}/${view}`));
    return button;
  });
  const hadFocus = byId("views").contains(document.activeElement);
  byId("views").replaceChildren(...buttons);
  if (hadFocus) buttons[views.indexOf(state.view)].focus();
  functionMenu.hidden = !["graph", "intervals"].includes(state.view);

  const isWrong = ["different", "invalid"].includes(replacement?.verdict ?? "");
  const sequel = isWrong ? "\nThe other views, and the later passes, go on from the reference." : "";
  byId("verdict").textContent = `${replacement?.verdict}\n${replacement?.explanation}`.trim() + sequel;
  byId("verdict").hidden = state.view !== "verdict";
  byId("verdict").classList.toggle("wrong", isWrong);
}

/**
 * Scrolls the row's pane, if it must, to bring the row into sight.
 * @param {Element | null} row
 * @returns {void}
 */
function reveal(row) {
  const scroll = row?.closest(".scroll");
  if (!row || !scroll) return;
  const [inner, outer] = [row.getBoundingClientRect(), scroll.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom - 40) scroll.scrollTop += inner.top - outer.top - outer.height / 4;
  if (inner.left > outer.right || inner.right < outer.left) scroll.scrollLeft += inner.left - outer.left - 40;
}

/**
 * Lights up all that came from a source line, in every pane.
 * @param {number} line
 * @param {Element | null} chosenIn The pane where it was chosen, which stays where it is.
 * @returns {void}
 */
function follow(line, chosenIn) {
  state.line = line;
  document.querySelectorAll(".lit").forEach((row) => row.classList.remove("lit"));
  for (const scroll of document.querySelectorAll(".scroll")) {
    const rows = scroll.querySelectorAll(`[data-line="${line}"]`);
    rows.forEach((row) => row.classList.add("lit"));
    if (scroll !== chosenIn) reveal(rows[0]);
  }
}

/**
 * Follows a line that a person chose. A picture of one function changes to the function that has it.
 * @param {number} line
 * @param {Element | null} chosenIn
 * @returns {void}
 */
function choose(line, chosenIn) {
  follow(line, chosenIn);
  if (line && !functionMenu.hidden && !document.querySelector(".picture .lit")) {
    state.function = "";
    show();
  }
}

/**
 * Moves to the next or the previous source line that the pane has something from.
 * @param {Element} scroll
 * @param {number} direction
 * @returns {void}
 */
function stepLine(scroll, direction) {
  const lines = [...scroll.querySelectorAll("[data-line]")].map((row) => Number(row.getAttribute("data-line")));
  const [next] = lines.filter((line) => (line - state.line) * direction > 0).sort((a, b) => (a - b) * direction);
  if (next) choose(next, null);
}

/**
 * Moves along the passes that the search shows, and keeps the view where it can.
 * @param {number} direction
 * @returns {void}
 */
function stepPass(direction) {
  const beyond = links.flatMap((link, index) => (!link.parentElement?.hidden && (index - state.pass) * direction > 0 ? [index] : []));
  const index = direction > 0 ? beyond[0] : beyond.at(-1);
  if (index === undefined) return;
  state.pass = index;
  const keepsView = state.view !== "text" && viewsOf(data.passes[index]).includes(state.view);
  location.hash = data.passes[index].name + (keepsView ? `/${state.view}` : "");
}

/** @type {(factor: number) => void} */
const zoom = (factor) => {
  const size = parseFloat(getComputedStyle(document.documentElement).fontSize) * factor;
  document.documentElement.style.fontSize = `${Math.min(40, Math.max(9, size))}px`;
};

/** @type {() => void} */
const switchTheme = () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
};

/** @type {() => void} */
const filterPasses = () => {
  const wanted = searchBox.value.trim().toLowerCase();
  const byName = data.passes.some(({ name }) => name.includes(wanted));
  data.passes.forEach(({ name, contract }, index) => {
    links[index].parentElement?.toggleAttribute("hidden", !(byName ? name : contract.toLowerCase()).includes(wanted));
  });
};

/**
 * What a key does, given where the focus is.
 * @param {string} key
 * @param {Element} target
 * @returns {(() => unknown) | undefined}
 */
function actionOf(key, target) {
  const vertical = (/** @type {number} */ direction) => () => (target.matches(".scroll") ? stepLine(target, direction) : stepPass(direction));
  const leaveSearch = () => {
    searchBox.value = "";
    searchBox.blur();
    filterPasses();
  };
  /** @type {Record<string, () => unknown>} */
  const inSearch = {
    ArrowUp: vertical(-1),
    ArrowDown: vertical(1),
    Escape: leaveSearch,
    Enter: () => {
      const shown = links.filter((link) => !link.parentElement?.hidden);
      (shown.includes(links[state.pass]) ? links[state.pass] : shown[0])?.click();
      leaveSearch();
    },
  };
  const views = viewsOf(data.passes[state.pass]);
  /** @type {Record<string, () => unknown>} */
  const elsewhere = {
    ArrowUp: vertical(-1),
    ArrowDown: vertical(1),
    ArrowLeft: () => stepPass(-1),
    ArrowRight: () => stepPass(1),
    Escape: () => follow(0, null),
    "/": () => searchBox.focus(),
    "+": () => zoom(1.15),
    "-": () => zoom(1 / 1.15),
    t: switchTheme,
    v: () => (location.hash = `${data.passes[state.pass].name}/${views[(views.indexOf(state.view) + 1) % views.length]}`),
    s: () => {
      state.showsSource = data.has_source && !state.showsSource;
      show();
    },
  };
  return target === functionMenu ? undefined : (target === searchBox ? inSearch : elsewhere)[key];
}

byId("file").textContent = data.file;
const familyOf = (/** @type {string} */ type) => type.split("::")[0];
data.passes.forEach(({ input, output }, index) => {
  byId("passes").append(html("li", { class: index && familyOf(input) !== familyOf(output) ? "new-language" : "" }, [links[index]]));
});
addEventListener("hashchange", show);
addEventListener("keydown", (event) => {
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key.startsWith("Arrow")));
  const action = isPlain ? actionOf(event.key, /** @type {Element} */ (event.target)) : undefined;
  if (action) event.preventDefault();
  action?.();
});
byId("panes").addEventListener("click", (event) => {
  const row = /** @type {Element} */ (event.target).closest("[data-line]");
  if (row) choose(Number(row.getAttribute("data-line")), row.closest(".scroll"));
});
functionMenu.addEventListener("change", () => {
  state.function = functionMenu.value;
  show();
});
searchBox.addEventListener("input", filterPasses);
byId("smaller").addEventListener("click", () => zoom(1 / 1.15));
byId("larger").addEventListener("click", () => zoom(1.15));
byId("theme").addEventListener("click", switchTheme);
show();
