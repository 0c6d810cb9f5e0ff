// The editor: the tabs, saving, and keeping the note in step with the draft.

import { all, disable, on, one, Refusal, reporting, timers, toast, words } from "./common.js";
import { ask, change, edit, isBusy, isQueued, onChange, settled, state } from "./draft.js";
import { adopt, cover, currentGesture, endGesture, keepUnit, sendEarlyEdits, showUnits } from "./form.js";
import { askResult, markClaims, openNote, refAt, scrollTo, scrollToValue, showNote, showOrigin } from "./note.js";
import { fill, nearest, reveal, showProblems, whereIs } from "./panel.js";
import { markSamples } from "./samples.js";
import { turnTo } from "./steps.js";
import { showTeaching } from "./teaching.js";
import { showResult } from "./cards.js";
import { isWorking, judge, withProgress } from "./downloads.js";

const yaml = one("#yaml textarea");
let tab = "form";
let problems = [];
let newest = 0;
let seal = ""; // of the files behind the result that is shown
let isPressed = false;

function showState() {
  document.body.classList.toggle("unsaved", state.unsaved);
  one("#saved").textContent = state.unsaved ? words.unsaved : words.saved;
  for (const id of ["undo", "redo"]) disable(one(`#${id}`), state[id] ? "" : words[`nothing_to_${id}`]);
}

function showDownloads({ note, has_drawings: hasDrawings }) {
  for (const button of all("[data-download]").filter((each) => !each.closest("[role=tabpanel]"))) {
    const isIdle = !hasDrawings && ["dxf", "drawings"].includes(button.dataset.download);
    disable(button, note ? isIdle && words.nothing_to_draw : words.mend_first);
  }
}

function showFaults(faults) {
  const lines = faults.map(({ path, text: said }, index) => {
    const text = [whereIs(path, said), said].filter(Boolean).join(": ");
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: text });
    button.dataset.fault = index;
    return button;
  });
  one("#problems").replaceChildren(Object.assign(document.createElement("b"), { textContent: words.stale }), ...lines);
  one("#problems").hidden = !faults.length;
  document.body.classList.toggle("stale", faults.length > 0);
}

async function refresh() {
  const ticket = (newest += 1);
  document.body.classList.add("recomputing");
  const result = await withProgress(askResult).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    return { problems: [{ path: [], text: error.message, kind: "error" }] };
  });
  // Figures and messages push the form down, and the click would land elsewhere.
  while (isPressed) await new Promise((resume) => setTimeout(resume, 20));
  if (ticket !== newest || result.superseded) return;
  document.body.classList.remove("recomputing");
  problems = result.problems;
  seal = result.seal ?? "";
  showProblems(problems);
  showResult(result);
  showFaults(result.note ? [] : problems);
  showDownloads(result);
  if (!result.note) return;
  showNote(result.note, result.anchors);
  fill(one("#verdicts"), result.verdicts);
  one("#origin").hidden = true;
  for (const box of all(".figures")) box.innerHTML = result.figures[box.parentNode.dataset.id] ?? "";
  for (const label of all(".figures [data-ref]"))
    label.classList.toggle("meant", label.dataset.ref === document.activeElement.name);
}

async function loadTab() {
  if (tab === "teaching") await showTeaching();
  if (tab !== "audit") return;
  const panel = one(`#${tab}`);
  try {
    fill(panel, await (await ask(`/${tab}`)).text());
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    panel.replaceChildren(
      Object.assign(document.createElement("p"), { className: "card", textContent: words.mend_first }),
    );
    return;
  }
  await judge();
}

// A new form would undo a click that is under way, or one that has not reached the draft.
// Nor may it come while a name is half typed, as such a box is sent only when it is left.
let [isFormDue, isNaming] = [false, false];
on("input", '#form input[data-edit]:not([data-edit="set"])', () => (isNaming = true));
for (const type of ["change", "focusout"])
  on(type, "#form", () => isNaming && setTimeout(catchUp, 50, (isNaming = false)));
const catchUp = () => isFormDue && !isPressed && !isNaming && !isBusy() && reporting(() => change("/form"));
document.addEventListener("pointerdown", ({ target, button }) => {
  isPressed = button === 0 && Boolean(target.closest("#form :is(.ticks, button, summary)"));
});
for (const type of ["pointerup", "pointercancel"])
  document.addEventListener(type, () => setTimeout(catchUp, 50, (isPressed = false)));

onChange((answer, isNew) => {
  showState();
  if (answer.form !== undefined) isFormDue = isPressed || isNaming || isQueued();
  if (isFormDue) setTimeout(catchUp);
  else if (answer.form !== undefined) {
    endGesture();
    fill(one("#form"), answer.form);
    showUnits();
    if (!isNew) showProblems(problems);
    reporting(loadTab);
  }
  if (answer.typed) keepUnit(answer.typed);
  markSamples();
  if (answer.form !== undefined || document.activeElement !== yaml) yaml.value = state.text;
  if (isNew) reporting(refresh);
});

async function openTab(name) {
  const left = tab;
  tab = name;
  await (left === "yaml" && name !== "yaml" ? change("/form") : settled());
  for (const button of all("[role=tab]")) button.setAttribute("aria-selected", button.dataset.tab === name);
  for (const panel of all("[role=tabpanel]")) panel.hidden = panel.id !== name;
  if (name !== "audit") markClaims({});
  if (name !== left) await loadTab();
}

async function save(choice = "") {
  if (document.activeElement.matches('input[data-edit]:not([data-edit="set"]), [data-rename]')) document.activeElement.blur();
  const { conflict, copy } = await change("/save", { choice });
  endGesture();
  if (copy) toast(words.copied.replace("{name}", () => copy));
  if (conflict) {
    one("#conflict").returnValue = "";
    one("#conflict").showModal();
  }
}

function onKey(event) {
  if (event.key === "Escape") one("#origin").hidden = true;
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
  if (key !== "s" && !(action && !event.target.matches?.("#yaml textarea, [data-claim], [data-ask], .sieve"))) return;
  event.preventDefault();
  reporting(() => (action ? edit({ action }) : save()));
}

function selectLine(line) {
  const lines = yaml.value.split("\n");
  const start = lines.slice(0, Math.max(line - 1, 0)).reduce((sum, each) => sum + each.length + 1, 0);
  yaml.focus();
  yaml.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  yaml.scrollTop = ((line - 8) * yaml.scrollHeight) / lines.length;
}

on("click", "[data-fault]", async (button) => {
  const { path, line } = problems[button.dataset.fault];
  await turnTo(path);
  const isInForm = tab !== "yaml" && nearest(path, one("#form"))?.closest(path.includes("steps") ? ".step" : "*");
  await openTab(isInForm ? "form" : "yaml");
  if (isInForm) reveal(nearest(path, one("#form")));
  else selectLine(line);
});

on("click", "[data-field]", async ({ dataset }) => {
  await openTab("form");
  const control = document.getElementsByName(dataset.field)[0] ?? nearest(JSON.parse(dataset.target));
  if (control) reveal(control);
});

on("click", "[data-origin]", ({ dataset }) => {
  scrollToValue(dataset.origin);
  return showOrigin(dataset.origin);
});

on("click", "#origin .equation a", (link, event) => {
  event.preventDefault();
  return showOrigin(refAt(link));
});

on("click", "[data-cover]", ({ dataset }) => openTab("form").then(() => cover(dataset.cover, dataset.of)));
on("click", "[data-adopt]", ({ dataset }) => openTab("form").then(() => adopt(dataset.adopt)));
on("click", "#origin [data-close]", () => (one("#origin").hidden = true));
on("click", "[data-anchor]", ({ dataset }) => scrollTo(dataset.anchor));
on("click", "[data-tab]", ({ dataset }) => openTab(dataset.tab));
on("click", "[data-dialog]", () => openTab("form"));
on("click", "[data-language]", () => sessionStorage.setItem("tab", tab));
on("click", "#revisions", (link, event) => {
  event.preventDefault();
  return settled().then(() => location.assign(link.href));
});
on("click", "#save", () => save());
on("click", "#undo, #redo", ({ id }) => edit({ action: id }));
on("input", "#yaml textarea", () => edit({ action: "text", value: yaml.value, gesture: currentGesture() }));
one("#conflict").addEventListener(
  "close",
  ({ target }) => target.returnValue && reporting(() => save(target.returnValue)),
);
document.addEventListener("keydown", onKey);

// Another tab or another program may change the file, or a table that it reads.
async function look() {
  const status = await (await ask("/status")).json();
  if (status.progress) one("#progress span").textContent = status.progress;
  if (isBusy()) return;
  if (status.revision > state.revision) await change("/form");
  else if (seal && status.seal !== seal && !isWorking()) await change("/form").then(refresh);
}

let ticks = 0;
timers.push(setInterval(() => ((ticks += 1) % 5 === 0 || isWorking()) && look().catch(() => {}), 400));

yaml.value = state.text;
one("#progress span").textContent = words.working;
showState();
showUnits();
markSamples();
sendEarlyEdits();
await openNote(onKey);
await reporting(refresh);

// A change of language loads the page again.
const before = sessionStorage.getItem("tab");
sessionStorage.removeItem("tab");
if (before && tab === "form") await reporting(() => openTab(before));
