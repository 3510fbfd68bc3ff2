// The fish form's markup: which parts are in play, and what they hold.
// No trait is named here: see the top of templates/entry/fish.html.
import { all, byId } from "./dom.js";
import { columnOf, readInputs } from "./inputs.js";

export const form = byId("fish");
export const { mode, tag } = form.elements;

function applies({ dataset }) {
  if (dataset.modes && !dataset.modes.split(" ").includes(mode.value)) return false;
  if (!dataset.shownIf) return true;
  /** @type {string[]} */
  const [name, value] = dataset.shownIf.split("=");
  return form.elements[name].value === value;
}

export function showPartsThatApply() {
  for (const part of all("[data-modes], [data-shown-if]", form)) part.hidden = !applies(part);
}

// One input for each question that is being asked. A hidden answer is never saved.
export function inputsInPlay() {
  const inputs = all("input[name]:not([name=mode]), select", form);
  return inputs.filter((input) => !input.closest("#fish [hidden]") && (input.type !== "radio" || input.checked));
}

export const readForm = (kit) => readInputs(inputsInPlay(), kit);
export const hasTrait = (fields) => all("[data-trait] input", form).some((input) => columnOf(input) in fields);

// Moves to the question after `input`, or to the first. Returns the input that it moved to.
export function focusAfter(input) {
  const stops = inputsInPlay().filter((each) => !each.closest("details:not([open])"));
  const next = stops[stops.findIndex((each) => each.name === input?.name) + 1];
  next?.focus();
  if (next && next.type !== "radio") next.select?.();
  return next;
}

// A line that an answer brings up would otherwise appear behind the save buttons.
export function revealLinesThatFollow({ name }) {
  const lines = all(`[data-shown-if^="${name}="]:not([hidden])`, form);
  if (!lines.length) return;
  const last = all(":scope > .line:not([hidden])", form).pop();
  const dock = form.querySelector(".dock");
  scrollBy(0, Math.max(0, last.getBoundingClientRect().bottom - dock.getBoundingClientRect().top));
}
