// What both pages need: requests, messages, the language and the way out.

export const words = JSON.parse(document.body.dataset.words);
export const one = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

export class Refusal extends Error {}

/** Handle an event on whatever matches the selector, now or later. A refusal is shown. */
export function on(type, selector, handle) {
  document.addEventListener(type, async (event) => {
    const element = event.target.closest?.(selector);
    if (element) await reporting(() => handle(element, event));
  });
}

export async function reporting(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    toast(error.message, true);
  }
}

let toastTimer;

export function toast(text, isError = false) {
  const box = one("#toast");
  Object.assign(box, { textContent: text, className: isError ? "error" : "", hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), isError ? 12000 : 4000);
}

export async function request(path, query = {}, body = undefined) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const options = {
    method: body === undefined ? "GET" : "POST",
    body: isJson ? JSON.stringify(body) : body,
    headers: isJson ? { "Content-Type": "application/json" } : {},
  };
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, options).catch(() => null);
  if (!response || response.status === 403) throw new Refusal(words.gone);
  if (!response.ok) throw new Refusal((await response.json()).messages.slice(0, 4).join("\n"));
  return response;
}

const address = new URL(location);
address.searchParams.delete("token");
history.replaceState(null, "", address);

export const timers = [];

on("click", "#toast", (box) => (box.hidden = true));

on("click", "[data-language]", (button) => {
  document.cookie = `calcdoc-language=${button.dataset.language}; SameSite=Strict; Max-Age=31536000`;
  location.reload();
});

on("click", "#quit", async () => {
  if (document.body.classList.contains("unsaved") && !confirm(words.quit_unsaved)) return;
  await request("/quit", {}, {});
  timers.forEach(clearInterval);
  document.body.replaceChildren(
    Object.assign(document.createElement("p"), { className: "farewell", textContent: words.quit }),
  );
});
