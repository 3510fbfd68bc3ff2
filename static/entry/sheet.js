// The waiting records as a carcass sheet, for when the device cannot get through.
import { recordedConditions } from "./conditions.js";
import { element } from "./dom.js";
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

export function exportSheet(season, records) {
  const rows = records.filter((record) => isUnsent(record) && counts(record)).map((record) => rowOf(record, records));
  const columns = [...new Set([...FIRST_COLUMNS, ...rows.flatMap(Object.keys)])];
  const lines = [columns, ...rows.map((row) => columns.map((name) => row[name]))];
  const text = lines.map((values) => values.map((value) => cell(value)).join(",")).join("\r\n");
  const sheet = new Blob(["\ufeff", text, "\r\n"], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(sheet), download: `${season}-outbox.csv` }).click();
}
