// Fish, records and surveys in words. The words for each trait come from the form's markup.
import { all, byId } from "./dom.js";
import { columnOf, labelOf } from "./inputs.js";
import { NO_FISH } from "./records.js";

const joined = (parts) => parts.filter(Boolean).join(", ");
const traitInputs = all("[data-says], [data-kind=length]", byId("fish"));
const conditionInputs = all("input", byId("conditions"));

function lengthIn(unit, mm) {
  return mm && `${Math.round(mm * 10) / (unit === "cm" ? 100 : 10)} ${unit}`;
}

function traitWords(kit, fields, wordFor) {
  return traitInputs.map((input) => {
    const value = fields[columnOf(input)];
    if (input.dataset.kind === "length") return lengthIn(kit.length_unit, value);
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
  const given = conditionInputs.filter(({ name }) => name in fields);
  return joined(given.map((input) => `${labelOf(input)} ${fields[input.name] === "" ? "cleared" : fields[input.name]}`));
}

// "0412 tagged, F, 790 mm, not clipped"
export function describeRecord(kit, fields) {
  const { tag, action, count = 1, colour, river_mile: mile } = fields;
  if (action === NO_FISH) return joined(["Survey recorded", describeConditions(fields)]);
  const traits = traitWords(kit, fields, ({ brief, says }) => brief || says);
  return joined([`${tag || count} ${action}`, colour, ...traits, mile !== undefined && `mile ${mile}`]);
}

export const describePlace = ({ reach, date }) => joined([reach, date]);
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
