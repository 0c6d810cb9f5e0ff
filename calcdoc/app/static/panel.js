// The left pane: putting new content into it, and finding a place in it.

import { all, one, words } from "./common.js";
import { keepCard, showCard } from "./outline.js";

const byPath = (path, within) => all(`[data-path="${CSS.escape(JSON.stringify(path))}"]`, within).at(-1);

/** The element of a path, or else of the nearest that holds it. */
export function nearest(path, within = one(".left")) {
  for (let length = path.length; length > 0; length -= 1) {
    const found = byPath([...path.slice(0, length), "value"], within) ?? byPath(path.slice(0, length), within);
    const cell = found?.matches("tr") && all("td", found).find(({ dataset }) => dataset.column === path[length]);
    if (found) return cell ? one("[data-path]", cell) : found;
  }
  return null;
}

const identity = (element) =>
  [
    element.tagName,
    element.closest("[data-path]")?.dataset.path,
    element.dataset.action,
    element.dataset.target,
    element.type === "checkbox" && element.value,
  ].join();

/** Replace a panel's content, keeping what is open, what is scrolled, and the focus. */
export function fill(panel, html) {
  const focused = panel.contains(document.activeElement) ? document.activeElement : null;
  const [was, caret, top] = [focused && identity(focused), focused?.selectionStart, panel.scrollTop];
  const kept = new Map(all("[data-key]", panel).map((each) => [each.dataset.key, [each.open, each.scrollLeft]]));
  const figures = new Map(all(".figures", panel).map((each) => [each.parentNode.dataset.id, [...each.childNodes]]));
  const end = focused?.selectionEnd;
  panel.innerHTML = html;
  if (panel.id === "form") keepCard();
  for (const each of all("[data-key]", panel)) {
    const [isOpen, left] = kept.get(each.dataset.key) ?? [];
    if (isOpen) each.open = true;
    each.scrollLeft = left ?? 0;
  }
  for (const each of all(".figures", panel)) each.append(...(figures.get(each.parentNode.dataset.id) ?? []));
  panel.scrollTop = top;
  const again = was && all("input, select, textarea, button", panel).find((each) => identity(each) === was);
  again?.focus({ preventScroll: true });
  if (again && typeof caret === "number") again.setSelectionRange(caret, end);
}

export function reveal(element) {
  showCard(element);
  for (let folded = element.closest("details"); folded; folded = folded.parentNode.closest("details"))
    folded.open = true;
  const control = element.matches("input, select, textarea")
    ? element
    : (one("input:not(.id, .unseen), select", element) ?? element);
  control.scrollIntoView({ block: "center", inline: "nearest" });
  control.focus({ preventScroll: true });
  control.select?.();
}

/** The title of a box, unless the message has it, and the row of a cell. */
function titleOf(element, said) {
  const cell = element.closest(".grid .scroll td");
  const shown = element.closest(".field")?.querySelector("label > span")?.cloneNode(true);
  shown?.querySelector("small")?.remove();
  const title = (cell?.dataset.title ?? shown?.textContent ?? "").split(/, | \(|: /)[0].trim();
  const row = element.closest(".grid .scroll tr")?.dataset.row;
  return [row && `${words.row} ${row}`, !said.includes(`“${title}`) && title].filter(Boolean);
}

/** Name a fault's card and box, for a message that stands away from them. */
export function whereIs(path, said) {
  const element = nearest(path);
  if (!element) return "";
  const heading = element.closest(".card")?.querySelector("h2");
  const card = heading && (one(".id", heading)?.value ?? (one(".grow", heading) ?? heading.firstChild)?.textContent.trim());
  return [card, ...titleOf(element, said)].filter(Boolean).join(", ");
}

/** Stand each fault and warning at its control. */
export function showProblems(problems) {
  for (const each of all("#form .message")) each.remove();
  for (const each of all("#form [aria-invalid]")) each.removeAttribute("aria-invalid");
  for (const { path, text, kind } of problems) {
    const element = nearest(path, one("#form"));
    if (!element) continue;
    const cell = element.closest(".grid .scroll tr[data-row]") && titleOf(element, text).join(", ");
    const message = Object.assign(document.createElement("p"), {
      className: `message ${kind}`,
      textContent: cell ? `${cell[0].toUpperCase()}${cell.slice(1)}: ${text}` : text,
    });
    if (kind === "error") element.setAttribute("aria-invalid", "true");
    const table = element.closest(".scroll, table");
    if (table) (table.closest(".scroll") ?? table).after(message);
    else if (element.matches("[data-whole]")) element.after(message);
    else if (element.closest(".field")) element.closest(".field").append(message);
    else (one("h2, h3, summary, legend", element) ?? element.closest("h2")).after(message);
    if (element === document.activeElement) message.scrollIntoView({ block: "nearest" });
    const folded = message.closest("details");
    if (folded && kind === "error") folded.open = true;
  }
}
