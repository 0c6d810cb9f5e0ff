// Boreholes, pile types and lists; and keeping each box that follows another in step with it.

import { all, on, one } from "./common.js";
import { ask, change, edit, isBusy, onChange, state } from "./draft.js";
import { currentGesture, showUnits } from "./form.js";
import { showOverview } from "./outline.js";
import { nearest, showProblems } from "./panel.js";
import { markSamples } from "./samples.js";

const LONGEST_WAIT = 2000; // ms

let problems = [];
let typedIn = null;
let hasRun = false;
let timer;

const pathOf = (element) => JSON.parse(element.dataset.path);
const lockOf = (control) => (control.options ? "disabled" : "readOnly");

/** Put what sizing chose into its boxes, and give the others back what the file says. */
function showSizes() {
  for (const control of all("#form [data-sized]")) {
    [control.value, control[lockOf(control)]] = JSON.parse(control.dataset.sized);
    delete control.dataset.sized;
  }
  for (const { path, shown } of problems.filter((each) => each.shown)) {
    const control = nearest(path, one("#form"));
    if (!control?.matches("input, select")) continue;
    control.dataset.sized ??= JSON.stringify([control.value, control[lockOf(control)]]);
    [control.value, control[lockOf(control)]] = [shown, true];
  }
  showUnits();
  markSamples();
}

export function showResult(result) {
  problems = result.problems;
  showSizes();
  showOverview(result.overview);
  if (result.note && !hasRun && one('[data-live^="answer"]')) soon(); // only a run knows the limit states' titles
  hasRun ||= Boolean(result.note);
}

/** The parts of a form that follow another box, each with its twin in a second form. */
function pairs(own, other) {
  const twin = (selector, value) => one(`[${selector}="${CSS.escape(value)}"]`, other);
  return [
    ...all("[data-live]", own).map((each) => [each, twin("data-live", each.dataset.live)]),
    ...all(".field:has(> .from)", own).map((each) => [each, twin("name", one("[name]", each).name)?.closest(".field")]),
  ];
}

function follow(shown, fresh) {
  if (fresh && !shown.contains(document.activeElement)) return shown.replaceWith(fresh);
  if (shown.matches(":has(> .field:only-child)")) return follow(shown.firstElementChild, fresh?.firstElementChild);
  one(":scope > .from", shown)?.remove();
  if (!fresh) return undefined;
  shown.append(...all(":scope > .from", fresh));
  const box = document.activeElement;
  const twin = box !== typedIn && box.matches("input[name]") && one(`[name="${CSS.escape(box.name)}"]`, fresh);
  if (twin && twin.value !== box.value) Object.assign(box, { value: twin.value }).select();
  return undefined;
}

/** Anything on a card that has aliases or a pile type may have changed. Its figures and what is open stay. */
function renew(card, fresh) {
  if (!fresh) return;
  const twin = fresh.cloneNode(true);
  const opened = all("details[open]", card).map((each) => each.dataset.key);
  for (const each of all("details", twin)) each.open = opened.includes(each.dataset.key);
  one(".figures", twin)?.replaceWith(one(".figures", card) ?? "");
  card.replaceChildren(...twin.childNodes);
}

/** A keystroke brings no new form, which would take the box from under it. */
async function catchUp() {
  if (!one("#form :is(.from, [data-live])")) return;
  const answer = await (await ask("/form")).json();
  if (isBusy() || one("#form :active")) soon();
  if (isBusy() || one("#form :active") || answer.revision !== state.revision) return;
  const fresh = new DOMParser().parseFromString(answer.form, "text/html");
  for (const card of all("#form > [data-follows]:not(:focus-within)")) renew(card, fresh.getElementById(card.id));
  const found = [...pairs(one("#form"), fresh), ...pairs(fresh, one("#form")).map((pair) => pair.reverse())];
  const isWithinOne = (shown) => shown.parentNode.closest("[data-live]");
  for (const [shown, twin] of new Map(found)) if (shown?.isConnected && !isWithinOne(shown)) follow(shown, twin);
  showProblems(problems);
  if (problems.length) showSizes();
  showUnits();
  markSamples();
}

/** The note goes first unless it is long in coming: the server would share its time between the two. */
function soon(wait = 150, latest = performance.now() + LONGEST_WAIT) {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (document.body.classList.contains("recomputing") && performance.now() < latest) soon(50, latest);
    else if (isBusy() || one("#form :active")) soon();
    else catchUp().catch(() => {});
  }, wait);
}

onChange((answer, isNew) => {
  if (answer.form === undefined && isNew) soon();
  else if (!isNew && problems.length) queueMicrotask(showSizes);
});

on("input", "#form input", (input) => (typedIn = input));
on("focusout", "#form input", (input) => {
  if (input === typedIn) soon();
  typedIn = null;
});

const sendList = (input, gesture) =>
  edit({ action: "list", path: pathOf(input), value: input.value, unit: input.dataset.unit, gesture });

on("input", 'input[data-edit="list"]', (input) => sendList(input, currentGesture()));
on("change", 'input[data-edit="list"]', () => change("/form"));

on("change", "[data-try]", (group) => {
  const value = all("input:checked", group).map((box) => box.value);
  return edit({ action: "list", path: JSON.parse(group.dataset.try), value });
});

on("change", "[data-rename]", (input) =>
  edit({ action: "rename-card", path: JSON.parse(input.dataset.rename), value: input.value }).catch((error) => {
    input.value = input.defaultValue;
    throw error;
  }),
);

on("click", "[data-answer-for]", async ({ dataset }) => {
  one("#open-states .choices").innerHTML = await (await ask("/open-states", { id: dataset.answerFor })).text();
  one("#open-states").showModal();
});

on("click", "#open-states [data-cover]", () => one("#open-states").close());
