// One section's editor: its buttons, its preview, and keeping what is typed until it is saved.
import { insert, list, wrap } from "./marks.js";
import { keep, recall } from "./unsaved.js";

const PAUSE_MS = 300;
const KEYS = { b: "**", i: "*" };
export const IN_PLACE = { "HX-Request": "true" }; // asks for a part, and not a whole page

function say(form, words) {
  const status = form.querySelector("[data-status]");
  status.hidden = !words;
  status.textContent = words;
}

function startPreview(form) {
  let timer, latest, hasFailed;
  const refresh = async () => {
    const body = (latest = new FormData(form));
    body.set("action", "preview");
    // `form.action` would be the buttons of that name.
    const reply = await fetch(form.getAttribute("action"), { method: "POST", body, headers: IN_PLACE }).catch(() => null);
    const html = reply?.ok && !reply.redirected ? await reply.text() : null;
    if (body !== latest) return;
    if (html !== null) form.querySelector("[data-preview]").innerHTML = html;
    if (html === null) say(form, "The preview is out of date: you may be offline or signed out. Your text is kept in this browser.");
    else if (hasFailed) say(form, "");
    hasFailed = html === null;
  };
  form.querySelector("[value=preview]").hidden = true;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  });
}

function startButtons(form, box) {
  for (const button of form.querySelectorAll("[data-wraps], [data-list]")) {
    const { wraps, list: kind } = button.dataset;
    button.hidden = false;
    button.addEventListener("click", () => (wraps ? wrap(box, wraps) : list(box, kind)));
  }
  const menu = form.elements.insert;
  form.querySelector("[value=insert]").addEventListener("click", (event) => {
    event.preventDefault();
    if (menu.value) insert(box, menu.value);
    else menu.focus();
    menu.value = "";
  });
  box.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey || !KEYS[event.key]) return;
    event.preventDefault();
    wrap(box, KEYS[event.key]);
  });
  // Enter in another field would press Insert, which is the form's first button.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    form.querySelector(event.target.name === "note" ? "[value=issue]" : "[value=save]").click();
  });
}

/** The stamp comes back with the text, so that a save still notices anyone's change since then. */
function restore(form, box) {
  const earlier = recall(form.dataset.editor);
  if (!earlier || "unsaved" in form.dataset || earlier.text.trim() === box.value.trim()) return;
  box.value = earlier.text;
  form.elements.seen.value = earlier.seen;
  if (form.elements.scope) form.elements.scope.value = earlier.scope;
  say(form, "This is the text that you typed earlier and did not save. Cancel discards it.");
}

function startKeeping(form, box, close) {
  const name = form.dataset.editor;
  const isChanged = () => form.isConnected && ("unsaved" in form.dataset || box.value !== box.defaultValue);
  const typed = () => ({ text: box.value, seen: form.elements.seen.value, scope: form.elements.scope?.value });
  let isSent = false;
  form.addEventListener("input", () => {
    isSent = false;
    keep(name, isChanged() ? typed() : null);
  });
  form.addEventListener("submit", () => {
    isSent = true;
    keep(name, { ...typed(), isSent });
  });
  addEventListener("beforeunload", (event) => {
    if (isChanged() && !isSent) event.preventDefault();
  });
  form.querySelector("[data-cancel]").addEventListener("click", (event) => {
    const isWanted = isChanged() && !confirm("Discard what you have typed?");
    if (isWanted || close) event.preventDefault();
    if (isWanted) return;
    isSent = true;
    keep(name);
    close?.();
  });
}

/** `close` takes away an editor that was opened in place. */
export function startEditor(form, close = null) {
  const box = form.elements.text;
  startPreview(form);
  startButtons(form, box);
  restore(form, box);
  startKeeping(form, box, close);
  form.dispatchEvent(new Event("input"));
}
