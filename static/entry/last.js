// The bar at the top that says what was last saved or undone, with Undo and Redo.
// It never moves and is far from the save buttons. Undo and Redo are at its opposite ends, so
// neither can appear under a finger.
import { isMine } from "./account.js";
import { deviceDate } from "./clock.js";
import { byId, setText } from "./dom.js";
import { recall, remember } from "./memory.js";
import { canRedo, canUndo, counts, isRefused } from "./records.js";
import { describeRecord } from "./words.js";

const NAME = `last:${document.body.dataset.season}`;

let last = recall(NAME);

// `wasUndo` says that the crew asked to undo it, and `lacksPosition` that GPS was on but had no fix.
// A correction is a `step`, with the fields `before` and `after` it, and Undo takes back only that.
export function noteLast(order, { wasUndo = false, lacksPosition = false, step = null } = {}) {
  last = { order, wasUndo, lacksPosition, step, day: deviceDate() };
  remember(NAME, last);
}

// For what has no Undo of its own.
export function noteDone(words) {
  last = { words, day: deviceDate() };
  remember(NAME, last);
}

// Why the last step did not do all that the crew meant, or "".
function setback(record) {
  if (!counts(record)) return "";
  if (last.wasUndo && !last.step) return "Not undone";
  if (record.state === "held") return "With the biologist";
  if (isRefused(record)) return "Not accepted";
  return record.problems.some(({ code }) => code === "other-conditions") ? "Not changed" : "";
}

function describeLast(kit, record) {
  const position = last.lacksPosition ? ", no GPS fix" : "";
  const advice = setback(record) && `. ${setback(record)}: see the outbox`;
  return `${verbFor(record)}: ${describeRecord(kit, record.fields)}${position}${advice}`;
}

function verbFor(record) {
  if (!counts(record)) return "Undone";
  if (last.step && last.wasUndo) return "Undone, back to";
  return last.step?.isCounting === false ? "Corrected" : "Saved";
}

function showButtons(record, user, { undo, redo, retrace }) {
  const step = record && counts(record) && last.step;
  const [mayUndo, mayRedo] = step ? [!last.wasUndo, last.wasUndo] : [record && canUndo(record, user), record && canRedo(record, user)];
  const isAllowed = !step || isMine(record, user);
  Object.assign(byId("undo"), { hidden: !mayUndo || !isAllowed, onclick: () => (step ? retrace(record, step, true) : undo(record)) });
  Object.assign(byId("redo"), { hidden: !mayRedo || !isAllowed, onclick: () => (step ? retrace(record, step, false) : redo(record)) });
}

export function showLast({ kit, records, user }, actions) {
  const isToday = last?.day === deviceDate();
  const record = isToday ? records.find(({ order }) => order === last.order) : undefined;
  setText(byId("last"), record ? describeLast(kit, record) : (isToday && last.words) || "");
  byId("last").className = record && (!counts(record) || last.wasUndo || setback(record)) ? "undone" : "";
  showButtons(record, user, actions);
}
