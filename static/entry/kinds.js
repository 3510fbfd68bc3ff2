// The kinds of work, as the kit describes them: see surveys/devices/kit.py.
// A record's fields name their `kind`. One that names none is a carcass, as all were in 0.1.0.
import { tagKey } from "./values.js";

export const CARCASSES = "carcasses";

export const kindName = (fields) => fields.kind ?? CARCASSES;
export const isCarcass = (fields) => kindName(fields) === CARCASSES;

function carcassKind({ reaches }) {
  return { kind: CARCASSES, label: "Carcasses", tab: "Carcass", start: "Enter fish", form: "fish", reaches, has_crew: true, who: [] };
}

// A kit from before there were other kinds lists none.
export const allKinds = (kit) => [carcassKind(kit), ...(kit.kinds ?? [])];
export const kindOf = (kit, fields) => allKinds(kit).find(({ kind }) => kind === kindName(fields));

// Those that the season has reaches for. With no reaches at all, those that can do without.
export function offeredKinds(kit) {
  const [carcasses, ...others] = allKinds(kit);
  const withReaches = [carcasses, ...others].filter(({ reaches }) => reaches.length);
  if (!withReaches.length) return [carcasses, ...others.filter(({ needs_reach }) => !needs_reach)];
  return carcasses.reaches.length || !kit.periods.length ? withReaches : [...withReaches, carcasses];
}

export function hasReach({ reaches }, reach) {
  return reaches.length ? reaches.some(({ code }) => code === reach) : !reach;
}

// Equal for two records that the server would keep in one row. A carcass has none.
export function keyOf(kind, fields) {
  return kind?.key && JSON.stringify([kind.kind, ...kind.key.map((name) => tagKey(String(fields[name] ?? "")))]);
}

// The other one of `records` that has the key of these fields, if one does.
export function rivalOf(kit, records, fields, order) {
  const kind = kindOf(kit, fields);
  const key = keyOf(kind, fields);
  return key && records.find((each) => each.order !== order && each.fields.kind === kind.kind && keyOf(kind, each.fields) === key);
}
