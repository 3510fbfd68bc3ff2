// Draws and reads the controls that the kit describes: see surveys/devices/controls.py.
// No column is named here, so a new one needs no change.
//
// The page may add `isLine`, for a label at the left, `isWhole`, for a pad with no point, or `asList` and the words for its `blank`.
import { error } from "./checks.js";
import { all, element, fill } from "./dom.js";
import { readInputs } from "./inputs.js";
import { labelIn } from "./units.js";

const MOST_BUTTONS = 6; // more choices go in a list
const MOST_IN_A_ROW = 4;
const KEYBOARDS = { whole: "numeric", count: "numeric", number: "decimal", length: "decimal" };

function option(control, value, words) {
  const input = element("input", { type: "radio", name: control.name, value, required: Boolean(control.needed) });
  const label = element("label", { className: value ? "option" : "option unknown" }, input, element("span", {}, words));
  if (!value) {
    input.defaultChecked = true;
    input.setAttribute("aria-label", "Unknown");
    label.lastChild.setAttribute("aria-hidden", "true");
  }
  return label;
}

function buttons(control, id) {
  const choices = [...control.choices, ...(control.needed ? [] : [["", "?"]])];
  const options = choices.map(([value, words]) => option(control, value, words));
  const line = element("div", { className: choices.length > MOST_IN_A_ROW ? "line many" : "line" }, element("span", { id }, control.label), element("div", { className: "options" }, ...options));
  line.setAttribute("role", "radiogroup");
  line.setAttribute("aria-labelledby", id);
  return line;
}

function list({ choices, needed, blank = needed ? "Choose…" : "Not recorded" }) {
  return element("select", {}, ...[["", blank], ...choices].map(([value, words]) => element("option", { value }, words)));
}

// A number is typed as text, since a browser's number box drops a comma without a word.
function box({ type, least, most, longest, isWhole }) {
  if (["date", "time"].includes(type)) return element("input", { type });
  const input = element("input", longest ? { maxLength: longest } : {});
  Object.assign(input.dataset, { kind: type }, least === undefined ? {} : { least, most });
  if (KEYBOARDS[type]) input.setAttribute("inputmode", isWhole ? "numeric" : KEYBOARDS[type]);
  return input;
}

function field(control, id) {
  const input = Object.assign(control.choices ? list(control) : box(control), { id, name: control.name, required: Boolean(control.needed) });
  const help = control.help ? element("p", { className: "help" }, control.help) : "";
  const className = control.isLine ? "line" : `field${control.help ? " whole" : ""}`;
  return element("div", { className }, element("label", { htmlFor: id }, control.label), input, help);
}

const drawn = new WeakMap(); // by parent, the controls that it holds

// Returns whether they are new, and so empty. Otherwise nothing moves under a finger.
export function drawControls(parent, given) {
  const controls = given.map((control) => ({ ...control, label: labelIn(control.name, control.label) }));
  if (JSON.stringify(drawn.get(parent)) === JSON.stringify(controls)) return false;
  drawn.set(parent, controls);
  parent.textContent = "";
  for (const control of controls) {
    const draw = control.choices?.length <= MOST_BUTTONS && !control.asList ? buttons : field;
    parent.append(draw(control, `${parent.id}-${control.name}`));
  }
  return true;
}

const inputsNamed = (parent, name) => all("input, select", parent).filter((input) => input.name === name);

// `texts` are by column. A control that has none is emptied.
export function putTexts(parent, texts) {
  for (const input of all("input[name], select[name]", parent)) {
    const text = String(texts[input.name] ?? "");
    if (input.type === "radio") input.checked = input.value === text;
    else if (input.value !== text) input.value = text;
  }
  (drawn.get(parent) ?? []).forEach(({ shown_if: condition }, index) => {
    const [name, value] = condition?.split("=") ?? [];
    parent.children[index].hidden = Boolean(condition) && texts[name] !== value;
  });
}

// The `fields` that the parents' controls give, an error for each that cannot be read, and the
// names of those that are `blank`. A hidden answer is blank.
export function readControls(kit, ...parents) {
  const [inputs, missing, names] = [[], [], []];
  for (const parent of parents) {
    (drawn.get(parent) ?? []).forEach(({ name, label, needed }, index) => {
      const input = inputsNamed(parent, name).find((each) => each.type !== "radio" || each.checked);
      names.push(name);
      if (input?.value.trim() && !parent.children[index].hidden) inputs.push(input);
      else if (needed) missing.push({ ...error("missing-value", `${label}: give one.`), name });
    });
  }
  const { fields, errors } = readInputs(inputs, kit);
  return { fields, errors: [...errors, ...missing], blank: names.filter((name) => !(name in fields)) };
}

// What a folded panel holds, since nothing is saved unseen.
export function answersIn(parent, texts) {
  const given = (drawn.get(parent) ?? []).filter(({ name }) => String(texts[name] ?? "").trim());
  return given.map(({ name, label }) => `${label} ${texts[name]}`).join(" · ");
}

export function showFindings(list, findings) {
  const hint = ({ level, message }) => element("li", { className: `notice ${level === "error" ? "error" : "warning"}` }, message);
  fill(list, findings.map(hint));
}
