// Fish, records and surveys in words. The words for each trait come from the form's markup.
import { all, byId } from "./dom.js";
import { columnOf, labelOf } from "./inputs.js";
import { isCarcass, kindOf } from "./kinds.js";
import { NO_FISH } from "./records.js";
import { labelIn, lengthUnit, shown } from "./units.js";

const joined = (parts) => parts.filter(Boolean).join(", ");
const traitInputs = all("[data-says], [data-kind=length]", byId("fish"));
const conditionInputs = all("input", byId("conditions"));

function lengthIn(unit, mm) {
  return mm && `${Math.round(mm * 10) / (unit === "cm" ? 100 : 10)} ${unit}`;
}

function traitWords(kit, fields, wordFor) {
  return traitInputs.map((input) => {
    const value = fields[columnOf(input)];
    if (input.dataset.kind === "length") return lengthIn(lengthUnit(kit), value);
    return value === input.value && wordFor(input.dataset);
  });
}

// "Female, 790 mm, not clipped, tagged in period 1"
export function describeKnown(kit, known) {
  const sightings = known.sightings.map(({ action, period }) => `${action} in period ${period}`);
  return joined([...traitWords(kit, known, ({ says }) => says), ...sightings]);
}

// "Flow (cfs) 3200, End time 14:30"
export function describeConditions(fields) {
  const inputs = conditionInputs.filter(({ name }) => name in fields);
  return joined(inputs.map((input) => `${labelOf(input)} ${fields[input.name] === "" ? "cleared" : shown(input.name, fields[input.name])}`));
}

const wordsFor = ({ choices }, value) => choices?.find(([code]) => code === value)?.[1].toLowerCase() ?? value;
const given = (controls, fields) => controls.filter(({ name }) => (fields[name] ?? "") !== "");

// "live fish 12, dead fish 3"
export const describeCounts = ({ counters }, fields) => joined(given(counters, fields).map(({ name, label }) => `${label.toLowerCase()} ${fields[name]}`));

// "by air, Ann"
export const describeWho = ({ who }, fields) => joined(given(who, fields).map((control) => wordsFor(control, fields[control.name])));

// "First seen 2025-10-07 in R1. Last visit 2025-10-14: still visible, length (m) 2.1"
export function describeKnownRedd({ controls }, redd) {
  const told = given(controls, redd).filter(({ name }) => !["redd_id", "latitude", "longitude", "comment"].includes(name));
  const values = joined(told.map((control) => (control.name === "status" ? wordsFor(control, redd.status) : `${labelIn(control.name, control.label).toLowerCase()} ${shown(control.name, redd[control.name])}`)));
  const last = redd.date === redd.first ? "" : `. Last visit ${redd.date}`;
  return `First seen ${redd.first}${redd.reach ? ` in ${redd.reach}` : ""}${last}${values && `: ${values}`}`;
}

// "R1, new redds 12, by air", or "Redd KQM-4, new"
function describeRow(kind, fields) {
  if (!kind) return `A record of ${fields.kind}`;
  if (kind.form === "redd") return joined([`Redd ${fields.redd_id}`, fields.status]);
  return joined([fields.reach, describeCounts(kind, fields), describeWho(kind, fields)]);
}

// "0412 tagged, F, 790 mm, not clipped"
export function describeRecord(kit, fields) {
  if (!isCarcass(fields)) return describeRow(kindOf(kit, fields), fields);
  const { tag, action, count = 1, colour, river_mile: mile } = fields;
  if (action === NO_FISH) return joined(["Survey recorded", describeConditions(fields)]);
  const traits = traitWords(kit, fields, ({ brief, says }) => brief || says);
  return joined([`${tag || count} ${action}`, colour, ...traits, mile !== undefined && `mile ${mile}`]);
}

export const describePlace = ({ reach, date }) => joined([reach, date]);
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
