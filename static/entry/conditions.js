// A survey's conditions: flow, clarity, times and so on.
// The boxes show what this device has recorded for the survey, and over that whatever has been typed
// since. Typed text stays, through any change of reach or reload, until it is in a record.
import { all, byId, say, setText } from "./dom.js";
import { readInputs } from "./inputs.js";
import { recall, remember } from "./memory.js";
import { isSamePlace, withoutPlace } from "./places.js";
import { counts, isSurvey } from "./records.js";
import { labelIn, shown } from "./units.js";
import { describeConditions, describePlace } from "./words.js";

const NAME = `conditions:${document.body.dataset.season}`;
const inputs = all("input", byId("conditions"));
const labels = new Map(inputs.map((input) => [input, input.labels[0].textContent])); // in the stored units

// `typed` is text by input name. `typedIn` is the survey that was under way when it was typed.
let { typed, typedIn } = recall(NAME) ?? { typed: {}, typedIn: null };

const store = () => remember(NAME, { typed, typedIn });

export const hasTypedConditions = () => Object.keys(typed).length > 0;
export const whereTyped = () => typedIn;

export function conditionsIn(fields) {
  const { action, ...conditions } = withoutPlace(fields);
  return conditions;
}

// The latest of each condition that these records give for a survey. One that was cleared is "".
export function recordedConditions(records, place) {
  const surveys = records.filter((record) => isSurvey(record) && counts(record) && isSamePlace(record.fields, place));
  return Object.assign({}, ...surveys.map(({ fields }) => conditionsIn(fields)));
}

export function noteTyped(input, survey) {
  typed[input.name] = input.value;
  typedIn = survey;
  input.removeAttribute("aria-invalid");
  say("conditions-error", "");
  store();
}

// Another reach on the same day often has the same flow and weather, but not the same times.
const worthCopying = (recorded) => inputs.filter(({ name, type }) => type !== "time" && (recorded[name] ?? "") !== "");

export function copyConditions(records, survey) {
  const recorded = recordedConditions(records, survey);
  for (const { name } of worthCopying(recorded)) typed[name] = String(shown(name, recorded[name]));
  typedIn = null;
  store();
}

// `place` is what the form shows, which may not yet be the `survey` under way.
export function showConditions(records, place, survey) {
  const recorded = recordedConditions(records, place);
  for (const input of inputs) {
    setText(input.labels[0], labelIn(input.name, labels.get(input)));
    const text = typed[input.name] ?? String(shown(input.name, recorded[input.name] ?? ""));
    if (input.value !== text) input.value = text;
  }
  // An end time is likely for the reach just left, and a flow for the next one. Only the crew knows.
  const isInDoubt = hasTypedConditions() && typedIn && !isSamePlace(typedIn, place);
  byId("whose-conditions").hidden = !isInDoubt;
  if (isInDoubt) {
    setText(byId("whose-text"), `${describeConditions(typed)} will go with the survey chosen above.`);
    setText(byId("keep-conditions"), `No, keep for ${describePlace(typedIn)}`);
  }
  const isBlank = inputs.every((input) => !input.value);
  const canCopy = isBlank && survey && !isSamePlace(survey, place) && worthCopying(recordedConditions(records, survey)).length > 0;
  byId("copy-conditions").hidden = !canCopy;
  if (canCopy) setText(byId("copy-conditions"), `Copy from ${describePlace(survey)}`);
}

// The typed conditions as fields, with "" for one that was cleared. If any cannot be read, it says
// why and returns null.
export function readTyped(kit) {
  const edited = inputs.filter(({ name }) => name in typed);
  const { fields, errors } = readInputs(edited, kit);
  for (const { input } of errors) input.setAttribute("aria-invalid", "true");
  say("conditions-error", errors.map(({ message }) => message).join(" "));
  if (errors.length) return null;
  return { texts: { ...typed }, fields: Object.fromEntries(edited.map(({ name }) => [name, fields[name] ?? ""])) };
}

export function changedConditions(fields, recorded) {
  return Object.fromEntries(Object.entries(fields).filter(([name, value]) => String(value) !== String(recorded[name] ?? "")));
}

// Called once these texts are in a record. Anything typed meanwhile stays.
export function forgetTyped(texts) {
  typed = Object.fromEntries(Object.entries(typed).filter(([name, text]) => texts[name] !== text));
  store();
}
