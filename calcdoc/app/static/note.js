// The note in its frame, which runs no script. It is replaced in place, so that it keeps its position.

import { all, one, reporting } from "./common.js";
import { ask } from "./draft.js";

const frame = one("#note");
let anchors = {};
let marks = {};

const page = () => frame.contentDocument;
const headings = () => all("h1, h2", page());

const sources = new WeakMap();

/** Make an element's children those of another, leaving in place the ones that have not changed. */
function patch(element, fresh) {
  const [old, wanted] = [[...element.children], [...fresh.children]];
  const unchanged = new Map(old.map((each) => [sources.get(each), each]));
  const children = wanted.map((each) => {
    const main = each.tagName === "MAIN" && old.find((other) => other.tagName === "MAIN");
    if (main) patch(main, each);
    else if (each.tagName === "MAIN") for (const child of each.children) sources.set(child, child.outerHTML);
    const source = each.tagName === "MAIN" ? "" : each.outerHTML;
    const child = main || (source && unchanged.get(source)) || each;
    unchanged.delete(source);
    sources.set(child, source);
    return child;
  });
  const kept = new Set(children);
  for (const each of old) if (!kept.has(each)) each.remove();
  children.forEach(
    (child, at) => element.children[at] === child || element.insertBefore(child, element.children[at] ?? null),
  );
}

export function showNote(html, newAnchors) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  const index = headings().findLastIndex((each) => each.getBoundingClientRect().top <= 40);
  const [title, top] = [headings()[index]?.textContent, headings()[index]?.getBoundingClientRect().top];
  const twins = headings().filter((each, at) => at < index && each.textContent === title).length;
  const opened = all("details", page()).map((each) => each.open);
  const style = all("style", fresh)
    .map((each) => each.textContent)
    .join("");
  if (one("style", page()).textContent !== style) one("style", page()).textContent = style;
  Object.assign(page().documentElement, {
    className: fresh.documentElement.className,
    lang: fresh.documentElement.lang,
  });
  patch(page().body, fresh.body);
  const folds = all("details", page());
  if (folds.length === opened.length) folds.forEach((each, at) => (each.open = opened[at]));
  const same = headings().filter((each) => each.textContent === title)[twins];
  if (same) frame.contentWindow.scrollBy(0, same.getBoundingClientRect().top - top);
  anchors = newAnchors;
  markClaims(marks);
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
