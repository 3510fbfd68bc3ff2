// What is on this device, why it is waiting, and the same as a sheet.
import { byId, element, fill } from "./dom.js";
import { counts, isUnsent } from "./storage.js";

const SENT_SHOWN = 15;
const TROUBLES = {
  offline: "There is no connection. The records are safe on this device, and will be sent when there is one.",
  "signed-out": "Your sign-in has expired. The records are safe on this device, and will be sent once you sign in.",
  forbidden: "The server will not take the records from this account. Sign in again, or export them for the biologist.",
  server: "The server is not answering properly. The records are safe on this device, and will be sent again.",
};
const STATES = { waiting: "Waiting", refused: "Not accepted", undoing: "Undo waiting", saved: "Sent", held: "With the biologist", withdrawn: "Undone", discarded: "Discarded" };

export function lengthIn({ length_unit: unit }, { fork_length_mm: length }) {
  return length && `${Math.round(length * 10) / (unit === "cm" ? 100 : 10)} ${unit}`;
}

export function describe(kit, fields) {
  const { tag, action, count, colour, ad_clip, sex } = fields;
  if (action === "no fish") return "Survey recorded";
  const clip = { yes: "ad-clipped", no: "not clipped" }[ad_clip];
  const parts = [tag ? `${tag} ${action}` : `${count ?? 1} ${action}`, colour, sex, lengthIn(kit, fields), clip];
  return parts.filter(Boolean).join(", ");
}

// The server keeps a survey once it has heard of it.
export const canUndo = (record) => counts(record) && (record.fields.action !== "no fish" || record.state === "refused");

export function show(kit, records, elsewhere, trouble, actions) {
  const unsent = records.filter(isUnsent);
  const refused = unsent.filter((record) => record.state === "refused").length;
  const lead = { offline: "Offline · ", "signed-out": "Signed out · " }[trouble] ?? "";
  byId("status").textContent = lead + (unsent.length ? `${unsent.length} waiting` : "All sent");
  byId("status").className = `badge ${refused ? "refused" : unsent.length ? "waiting" : "saved"}`;
  byId("sign-in").hidden = !["signed-out", "forbidden"].includes(trouble);
  byId("export").hidden = !unsent.some(counts);
  byId("why").textContent = [
    unsent.length ? (TROUBLES[trouble] ?? (refused ? "" : "Sending…")) : "Everything from this device is on the server.",
    refused ? `The server did not accept ${refused}, for the reasons below. They stay here, and are tried again.` : "",
    elsewhere ? `${elsewhere} more are waiting in other seasons.` : "",
  ].join(" ");
  const sent = records.filter((record) => !isUnsent(record)).filter((record, index, all) => record.state === "held" || index >= all.length - SENT_SHOWN);
  fill(byId("records"), [...sent, ...unsent].reverse().map((record) => row(kit, record, actions)));
}

function row(kit, record, { undo, move }) {
  const { fields, state, problems } = record;
  const notes = [[fields.reach, fields.date].filter(Boolean).join(", "), ...problems.map((problem) => problem.message)];
  const misplaced = state === "refused" && problems.some((problem) => ["date", "period", "reach"].includes(problem.column));
  const buttons = [
    misplaced && element("button", { onclick: () => move(record) }, "Move to this survey"),
    canUndo(record) && element("button", { onclick: () => undo(record), ariaLabel: `Undo ${describe(kit, fields)}` }, "Undo"),
  ];
  return element(
    "li",
    { id: `record-${record.order}` },
    element("span", {}, element("strong", {}, describe(kit, fields)), element("p", { className: "help" }, notes.join(". "))),
    element("span", { className: "actions" }, element("span", { className: `badge ${state}` }, STATES[state]), ...buttons.filter(Boolean)),
  );
}

// Each row keeps its id, so uploading the sheet and then syncing doubles nothing.
export function exportSheet(season, records) {
  const rows = records.filter((record) => isUnsent(record) && counts(record)).map(({ id, fields }) => ({ ...fields, record_id: id }));
  const columns = [...new Set(["date", "period", "reach", "tag", "action", "count", ...rows.flatMap(Object.keys)])];
  const cell = (value = "") => (typeof value === "string" ? `"${value.replace(/^(?=[=+@]|-\D)/, "'").replaceAll('"', '""')}"` : value);
  const lines = [columns, ...rows.map((each) => columns.map((name) => each[name]))].map((cells) => cells.map((value) => cell(value)).join(","));
  const sheet = new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(sheet), download: `${season}-outbox.csv` }).click();
}
