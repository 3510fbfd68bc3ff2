// The kind of work in hand, and who is doing it. Both are remembered.
import { drawControls, putTexts, readControls } from "./controls.js";
import { all, byId, element, fill } from "./dom.js";
import { offeredKinds } from "./kinds.js";
import { recall, remember } from "./memory.js";

const NAME = `work:${document.body.dataset.season}`;
const box = byId("who-fields");

// `typed` holds, by kind, the texts that say which survey it is, such as a flight's method.
let { chosen, typed } = recall(NAME) ?? { chosen: "", typed: {} };

const store = () => remember(NAME, { chosen, typed });

export function currentKind(kit) {
  const kinds = offeredKinds(kit);
  return kinds.find(({ kind }) => kind === chosen) ?? kinds[0];
}

export function chooseKind(kind) {
  chosen = kind;
  store();
}

export function noteWho(kit, { name, value }) {
  const { kind } = currentKind(kit);
  typed = { ...typed, [kind]: { ...typed[kind], [name]: value } };
  store();
}

// As fields, or null if one that is needed is lacking.
export function whoInForm(kit) {
  const { fields, errors } = readControls(kit, box);
  return errors.length ? null : fields;
}

function tab({ kind, tab: words }) {
  return element("label", { className: "option" }, element("input", { type: "radio", name: "work", value: kind }), element("span", {}, words));
}

export function showWork(kit) {
  const [kinds, current] = [offeredKinds(kit), currentKind(kit)];
  byId("work").hidden = kinds.length < 2;
  byId("other-work").hidden = kinds.length > 1;
  fill(byId("work"), kinds.length < 2 ? [] : kinds.map(tab));
  for (const input of all("#work input")) input.checked = input.value === current.kind;
  drawControls(box, current.who);
  putTexts(box, typed[current.kind] ?? {});
}
