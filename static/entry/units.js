// The program's units, from the kit: see surveys/units.py. A record always holds mm, m and °C, so one
// that waits in the outbox means the same after any change of units.
import { recall, remember } from "./memory.js";

const { season } = document.body.dataset;
const NAME = `units:${season}`;
const DRAFTS = ["fish", "redds", "correction", "conditions"].map((form) => `${form}:${season}`);
const MEASURE = /^length$|_(mm|m|temp_c)$/;
const STORED_PLACES = 4;
const FEET_IN_A_MILE = 5280;

let inUse = {}; // `length`, and a `distance` and `temperature` if they are not the stored ones

const hasMeasure = (draft) => Object.entries(draft ?? {}).some(([name, value]) => (typeof value === "object" ? hasMeasure(value) : MEASURE.test(name) && value !== ""));

// A measure that is typed but not saved is bare text, so new units wait until there is none.
export function settleUnits(kit) {
  const wanted = { length: kit.length_unit, ...kit.units };
  const before = recall(NAME) ?? { length: kit.length_unit };
  inUse = DRAFTS.some((name) => hasMeasure(recall(name))) ? before : wanted;
  if (JSON.stringify(recall(NAME)) !== JSON.stringify(inUse)) remember(NAME, inUse);
}

export const lengthUnit = (kit) => inUse.length ?? kit.length_unit;

function unitOf(column) {
  if (column.includes(":")) return undefined; // a program's own field
  return column.endsWith("_m") ? inUse.distance : column.endsWith("_temp_c") ? inUse.temperature : undefined;
}

const rounded = (value, places) => Number(value.toFixed(places));

export function labelIn(column, label) {
  const unit = unitOf(column);
  return unit ? label.replace(`(${unit.stored})`, `(${unit.symbol})`) : label;
}

// A stored value as the crew reads it. Text is left as it is.
export function shown(column, value) {
  const unit = unitOf(column);
  return unit && typeof value === "number" ? rounded(value * unit.scale + unit.offset, unit.places) : value;
}

export const allShown = (fields) => Object.fromEntries(Object.entries(fields).map(([column, value]) => [column, shown(column, value)]));

// `read` is given the limits in the unit that was typed.
export function readStored(column, least, most, read) {
  const [unit, typed] = [unitOf(column), read(shown(column, least), shown(column, most))];
  if (!unit || typed === undefined) return typed;
  return Math.min(most, Math.max(least, rounded((typed - unit.offset) / unit.scale, STORED_PLACES)));
}

// "12 m" or "1.4 km", or else "39 ft" or "1.2 mi".
export function distanceInWords(metres) {
  const [near, far, inFar] = inUse.distance ? ["ft", "mi", FEET_IN_A_MILE] : ["m", "km", 1000];
  const length = metres * (inUse.distance?.scale ?? 1);
  if (Math.round(length) < inFar) return `${Math.round(length).toLocaleString("en")} ${near}`;
  return `${(length / inFar).toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 })} ${far}`;
}
