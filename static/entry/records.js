// A record is one save: a fish, a tally, or a survey with its conditions.
//
//   order     its key on this device, which rises with each save
//   id        the UUID by which the server knows it
//   season    the season's slug, and `api`, the season's address
//   user      who entered it
//   fields    its values, named as the carcass sheet's columns
//   state     "waiting", "undoing" or "redoing", or else the server's last answer:
//             "saved", "held", "refused", "withdrawn" or "discarded"
//   problems  what the server said about it
//   draft     the id of the draft that it was made from
//   wasSaved  whether the server had it when it was undone
//   at, sentAt  when it was saved, and when the server answered
import { isMine } from "./account.js";

export const NO_FISH = "no fish"; // the action of a record that holds only a survey

const hasState = (...states) => (record) => states.includes(record.state);

export const isUnsent = hasState("waiting", "refused", "undoing", "redoing");
export const isRefused = hasState("refused");
export const isUndone = hasState("undoing", "withdrawn");
export const counts = hasState("waiting", "refused", "saved", "held", "redoing");
export const owesUndo = hasState("undoing", "redoing");
export const isSurvey = (record) => record.fields.action === NO_FISH;

// The server keeps a survey once it has heard of it.
export const canUndo = (record, user) => isMine(record, user) && counts(record) && (!isSurvey(record) || isRefused(record));
export const canRedo = (record, user) => isMine(record, user) && isUndone(record);

// crypto.randomUUID is missing on plain HTTP.
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const newRecord = (given) => ({ id: newId(), state: "waiting", problems: [], at: Date.now(), ...given });

// The functions below return the properties of a record that change.

// The server never takes a withdrawn id again.
const startedAfresh = () => ({ id: newId(), state: "waiting", wasSaved: false, problems: [] });

// Even a waiting or refused record may have reached the server, by a lost reply or an exported
// sheet, so the undo is always sent.
export function undone(record) {
  if (!counts(record)) return {};
  const wasSaved = record.state === "redoing" ? record.wasSaved : record.state === "saved";
  return { state: "undoing", wasSaved, problems: [] };
}

// An undo with no receipt may or may not have arrived. It is seen through first, and only then is
// the fish sent again, so that it is stored exactly once.
export function redone(record) {
  if (record.state === "undoing") return { state: "redoing" };
  return record.state === "withdrawn" ? startedAfresh() : {};
}

export function answered(record, { outcome, problems }) {
  const sentAt = Date.now();
  // An undo is refused only where the record stands on the server.
  if (owesUndo(record) && outcome === "refused") {
    return { state: "saved", problems: record.state === "undoing" ? problems : [], sentAt };
  }
  return record.state === "redoing" ? startedAfresh() : { state: outcome, problems, sentAt };
}
