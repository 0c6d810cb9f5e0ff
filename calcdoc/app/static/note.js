// The note in its frame, which runs no script. It is replaced in place, so that it keeps its position.

import { all, one, reporting } from "./common.js";
import { ask } from "./draft.js";

const frame = one("#note");
let anchors = {};
let marks = {};

const page = () => frame.contentDocument;
const headings = () => all("h1, h2", page());

const sources = new WeakMap();

/** Make an element's children those of these texts. Only the texts that have changed are parsed. */
function patch(element, texts) {
  const shown = new Map();
  for (const each of element.children) shown.set(sources.get(each), [...(shown.get(sources.get(each)) ?? []), each]);
  const range = page().createRange();
  range.selectNodeContents(element);
  const seen = new Set();
  const children = texts.flatMap((text) => {
    let key = text;
    while (seen.has(key)) key += " "; // a block may stand twice
    seen.add(key);
    const own = shown.get(key) ?? [...range.createContextualFragment(text).children];
    shown.delete(key);
    for (const each of own) sources.set(each, key);
    return own;
  });
  for (const each of [...shown.values()].flat()) each.remove();
  children.forEach(
    (child, at) => element.children[at] === child || element.insertBefore(child, element.children[at] ?? null),
  );
}

let held = { version: "", pieces: [] };

/** Ask for the draft's result. A piece of the note that this page holds comes only as its index. */
export async function askResult() {
  const { version, pieces } = held;
  const result = await (await ask("/result", { held: version })).json();
  if (!result.note) return result;
  result.note.pieces = result.note.pieces.map((each) => (typeof each === "number" ? pieces[each] : each));
  held = result.note;
  return result;
}

export function showNote({ pieces }, newAnchors) {
  // A firm's own page may come in one piece, and is then replaced whole.
  const [opening, ...blocks] = pieces;
  const around = opening + (blocks.pop() ?? "");
  const fresh = new DOMParser().parseFromString(around, "text/html");
  const before = headings();
  const index = before.findLastIndex((each) => each.getBoundingClientRect().top <= 40);
  const [title, top] = [before[index]?.textContent, before[index]?.getBoundingClientRect().top];
  const twins = before.filter((each, at) => at < index && each.textContent === title).length;
  const opened = all("details", page()).map((each) => each.open);
  const style = all("style", fresh)
    .map((each) => each.textContent)
    .join("");
  if (one("style", page()).textContent !== style) one("style", page()).textContent = style;
  Object.assign(page().documentElement, {
    className: fresh.documentElement.className,
    lang: fresh.documentElement.lang,
  });
  const main = blocks.length ? one("main", fresh) : null;
  const closing = main?.innerHTML;
  main?.replaceChildren();
  patch(
    page().body,
    [...fresh.body.children].map((each) => each.outerHTML),
  );
  if (main) patch(one("main", page()), [...blocks, closing]);
  const folds = all("details", page());
  if (folds.length === opened.length) folds.forEach((each, at) => (each.open = opened[at]));
  const same = headings().filter((each) => each.textContent === title)[twins];
  if (same) frame.contentWindow.scrollBy(0, same.getBoundingClientRect().top - top);
  anchors = newAnchors;
  if (Object.keys(marks).length) markClaims(marks);
}

export function scrollTo(anchor) {
  const element = page().getElementById(anchor);
  element?.scrollIntoView({ block: "center" });
  element?.animate([{ background: "#fff3bf" }, { background: "transparent" }], 1800);
}

export const scrollToValue = (ref) => scrollTo(Object.keys(anchors).find((anchor) => anchors[anchor] === ref));

export function markClaims(newMarks) {
  marks = newMarks;
  for (const [anchor, ref] of Object.entries(anchors)) {
    for (const status of ["ok", "carried", "error"]) {
      page()
        .getElementById(anchor)
        ?.classList.toggle(`claimed-${status}`, marks[ref]?.status === status);
    }
  }
}

export async function showOrigin(ref) {
  const panel = one("#origin");
  panel.innerHTML = await (await ask("/origin", { ref })).text();
  panel.hidden = false;
  panel.focus();
}

/** A number's hover text ends in its name. */
export function refAt(element) {
  const hover =
    element.closest("svg a, svg g")?.querySelector(":scope > title")?.textContent ??
    element.closest("td[title]")?.title;
  return hover?.match(/\((\w+\.[^\s(]+(?:\[.*\])?(?:@\d+)?)\)$/u)?.[1] ?? element.closest("[data-ref]")?.dataset.ref;
}

/** `onKey` gets the keys that are pressed while the note has the focus. */
export async function openNote(onKey) {
  await new Promise((loaded) => {
    frame.addEventListener("load", loaded, { once: true });
    frame.srcdoc = '<!DOCTYPE html><style></style><link rel="stylesheet" href="/static/note.css">';
  });
  page().addEventListener("keydown", onKey);
  page().addEventListener("click", (event) => {
    const link = event.target.closest("a");
    const ref =
      refAt(event.target) ?? (event.target.closest(".equation") && anchors[event.target.closest(".step")?.id]);
    if (link) event.preventDefault();
    if (ref) reporting(() => showOrigin(ref));
    else if (link) scrollTo(link.getAttribute("href").slice(1));
  });
}
