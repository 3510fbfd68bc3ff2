// The waiting records as sheets, one for each kind, for when the device cannot get through.
import { recordedConditions } from "./conditions.js";
import { byId, element, fill, say } from "./dom.js";
import { allKinds, CARCASSES, keyOf, kindName } from "./kinds.js";
import { counts, isSurvey, isUnsent } from "./records.js";

const FIRST_COLUMNS = ["date", "period", "reach", "tag", "action", "count"];

// The apostrophe stops a spreadsheet from running the text as a formula.
function cell(value = "") {
  return typeof value === "string" ? `"${value.replace(/^(?=[=+@]|-\D)/, "'").replace(/"/g, '""')}"` : value;
}

// Each row keeps its id, so uploading the sheet and then syncing doubles nothing.
// An upload takes a survey's first flow, so every row gives the corrected one.
function rowOf(record, records) {
  const latest = isSurvey(record) ? recordedConditions(records, record.fields) : {};
  return { ...record.fields, ...latest, record_id: record.id };
}

// Other kinds are known by their keys. With exactly the server's own columns, an upload takes a
// blank as a blank, and no row as a total.
function tableOf(kind, chosen, records) {
  const isCarcasses = kind.kind === CARCASSES;
  const rows = chosen.map((record) => (isCarcasses ? rowOf(record, records) : record.fields));
  const named = rows.flatMap(Object.keys).filter((name) => name !== "kind");
  const columns = [...new Set([...(isCarcasses ? FIRST_COLUMNS : kind.columns), ...named])];
  return [columns, ...rows.map((row) => columns.map((name) => row[name]))];
}

export function exportSheet(season, kind, chosen, records) {
  const text = tableOf(kind, chosen, records).map((values) => values.map((value) => cell(value)).join(",")).join("\r\n");
  const sheet = new Blob(["\ufeff", text, "\r\n"], { type: "text/csv" });
  const name = [season, "outbox", ...(kind.kind === CARCASSES ? [] : [kind.kind])].join("-");
  element("a", { href: URL.createObjectURL(sheet), download: `${name}.csv` }).click();
}

// In a sheet, a row that the server has under another key would count a second time.
const hasMoved = (kind, { fields, formerly = [] }) => formerly.slice(-1).some((stored) => keyOf(kind, stored) !== keyOf(kind, fields));

const waitingOf = (kind, records) => records.filter((record) => isUnsent(record) && counts(record) && kindName(record.fields) === kind.kind);
export const exportable = (kind, records) => waitingOf(kind, records).filter((record) => !hasMoved(kind, record));

// A phone allows one download for a tap, so several kinds have a button each.
export function showExports({ kit, records }, onExport) {
  const kinds = allKinds(kit).filter((kind) => exportable(kind, records).length);
  Object.assign(byId("export"), { hidden: kinds.length !== 1, onclick: () => onExport(kinds[0]) });
  const button = (kind) => element("button", { onclick: () => onExport(kind) }, `Export ${kind.label.toLowerCase()}`);
  fill(byId("exports"), kinds.length > 1 ? kinds.map(button) : []);
  const moved = allKinds(kit).flatMap((kind) => waitingOf(kind, records).filter((record) => hasMoved(kind, record)));
  say("not-exported", moved.length ? `No sheet can hold a move of what was sent before. Waiting: ${moved.length}. If they cannot be sent, tell the biologist.` : "");
}
