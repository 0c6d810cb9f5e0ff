import { on, request, timers } from "./common.js";

on("click", "[data-new]", async (button) => {
  const { file } = await (await request("/new", {}, JSON.parse(button.dataset.new))).json();
  location.assign(`/?${new URLSearchParams({ file })}`);
});

timers.push(setInterval(() => request("/alive").catch(() => {}), 30000));
