// A record is one save: a fish, a tally, a survey with its conditions, a redd, or a reach's count.
//
//   order     its key on this device, which rises with each save
//   id        the UUID by which the server knows it. A correction or a move keeps it
//   season    the season's slug, and `api`, the season's address
//   user      who entered it
//   fields    its values, named as its sheet's columns, and its `kind` unless it is a carcass
//   state     "waiting", "undoing" or "redoing", or else the server's last answer:
//             "saved", "held", "refused", "withdrawn" or "discarded"
//   problems  what the server said about it
//   draft     the id of the draft that it was made from
//   wasSaved  whether the server had it when it was undone or corrected
//   at, sentAt  when it was saved, and when the server answered
//   revision  how many times it has been corrected, and `savedRevision`, the last that the server stored
//   formerly  the fields that the server had before each correction
//   exported  each revision that went into a sheet, with its fields, until the server has heard of them
//   turn      its place in the queue, where that is not its order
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
export const canCorrect = (record, user) => isMine(record, user) && counts(record) && !isSurvey(record);
export const turnOf = (record) => record.turn ?? record.order;

// crypto.randomUUID is missing on plain HTTP.
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const newRecord = (given) => ({ id: newId(), state: "waiting", problems: [], at: Date.now(), ...given });

// A value of undefined clears its field.
export const withChanges = (fields, changes) => Object.fromEntries(Object.entries({ ...fields, ...changes }).filter(([, value]) => value !== undefined));

// The functions below return the properties of a record that change.

// The server never takes a withdrawn id again.
const startedAfresh = () => ({ id: newId(), state: "waiting", wasSaved: false, problems: [], revision: 0, savedRevision: 0, formerly: [], exported: [] });

const MOST_FORMERLY = 5;

// The server is sent the whole record again, and works out what has changed.
export function corrected(record, fields) {
  if (JSON.stringify(fields) === JSON.stringify(record.fields)) return {};
  const revised = { fields, revision: (record.revision ?? 0) + 1 };
  if (!counts(record) || owesUndo(record)) return revised;
  const waiting = { ...revised, state: "waiting", problems: [] };
  if (record.state !== "saved") return waiting;
  return { ...waiting, wasSaved: true, formerly: [...(record.formerly ?? []), record.fields].slice(-MOST_FORMERLY) };
}

export function exported({ fields, revision = 0, exported: earlier = [] }) {
  return { exported: [...earlier.filter((each) => each.revision !== revision), { revision, fields }] };
}

// Even a waiting or refused record may have reached the server, by a lost reply or an exported
// sheet, so the undo is always sent.
export function undone(record) {
  if (!counts(record)) return {};
  const wasSaved = record.state === "saved" || Boolean(record.wasSaved);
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
    const state = (record.revision ?? 0) > (record.savedRevision ?? 0) ? "waiting" : "saved";
    return { state, problems: record.state === "undoing" ? problems : [], sentAt };
  }
  if (record.state === "redoing") return startedAfresh();
  const stored = outcome === "saved" ? { savedRevision: record.revision, exported: [] } : {};
  return { state: outcome, problems, sentAt, ...stored };
}

// The crew changed the record while `sent` was on its way. It still waits, but the server has that.
export function overtaken(record, sent, { outcome }) {
  if (outcome !== "saved" || owesUndo(sent)) return {};
  return { wasSaved: true, formerly: [...(record.formerly ?? []), sent.fields].slice(-MOST_FORMERLY) };
}
