// A place says which survey a record belongs to: its date, reach and crew, and perhaps its period.
const PLACE = ["date", "reach", "period", "crew"];

export const placeOf = (fields) => Object.fromEntries(PLACE.filter((name) => fields[name]).map((name) => [name, fields[name]]));
export const withoutPlace = (fields) => Object.fromEntries(Object.entries(fields).filter(([name]) => !PLACE.includes(name)));
export const isSamePlace = (one, other) => PLACE.every((name) => (one[name] || "") === (other[name] || ""));

// NaN where the date is in none of the season's periods.
/** @type {(kit: { periods: { number: number, start_date: string, end_date: string }[] }, fields: { period?: number, date?: string }) => number} */
export function periodNumber(kit, { period, date }) {
  return Number(period ?? kit.periods.find((each) => each.start_date <= date && date <= each.end_date)?.number);
}
