// The steps of a custom sheet: adding one, and typesetting a formula while it is typed.

import { all, on, one } from "./common.js";
import { ask, edit, settled } from "./draft.js";
import { nearest, reveal } from "./panel.js";

const newest = new WeakMap();

async function typeset(input) {
  const output = one("output", input.closest(".field"));
  if (!output) return;
  const ticket = (newest.get(output) ?? 0) + 1;
  newest.set(output, ticket);
  const html = await (await ask("/typeset", {}, { path: JSON.parse(input.dataset.path), text: input.value })).text();
  if (newest.get(output) === ticket) output.innerHTML = html;
}

on("input", ".step input", async (input) => {
  if (!input.closest(".key-name, .key-symbol")) return typeset(input);
  await settled();
  return Promise.all(all(".key-formula input", input.closest(".step")).map(typeset));
});

/** A new case stands before the one that takes the rest. */
export function revealLastStep(path) {
  const steps = all(":scope > .step", nearest(path));
  const isUnfilled = (step) => path.at(-1) === "cases" && !one(".key-if input", step).value;
  reveal(steps.find(isUnfilled) ?? steps.at(-1));
}

on("change", "[data-add-step]", async ({ dataset, value }) => {
  const path = JSON.parse(dataset.addStep);
  await edit({ action: "add-step", path, value });
  revealLastStep(path);
});

on("submit", "[data-add-input]", async (form, event) => {
  event.preventDefault();
  const [path, name] = [JSON.parse(form.dataset.addInput), one("input", form).value.trim()];
  await edit({ action: `add-${event.submitter.value}`, path, value: name });
  reveal(nearest([...path, name]));
});
