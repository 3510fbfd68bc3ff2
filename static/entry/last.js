// The bar at the top that says what was last saved or undone, with Undo and Redo.
// It never moves and is far from the save buttons. Undo and Redo are at its opposite ends, so
// neither can appear under a finger.
import { deviceDate } from "./clock.js";
import { byId, setText } from "./dom.js";
import { recall, remember } from "./memory.js";
import { canRedo, canUndo, counts, isRefused } from "./records.js";
import { describeRecord } from "./words.js";

const NAME = `last:${document.body.dataset.season}`;

let last = recall(NAME);

// `wasUndo` says that the crew asked to undo it, and `lacksPosition` that GPS was on but had no fix.
export function noteLast(order, { wasUndo = false, lacksPosition = false } = {}) {
  last = { order, wasUndo, lacksPosition, day: deviceDate() };
  remember(NAME, last);
}

// Why the last step did not do all that the crew meant, or "".
function setback(record) {
  if (!counts(record)) return "";
  if (last.wasUndo) return "Not undone";
  if (isRefused(record)) return "Not accepted";
  return record.problems.some(({ code }) => code === "other-conditions") ? "Not changed" : "";
}

function describeLast(kit, record) {
  const position = last.lacksPosition ? ", no GPS fix" : "";
  const advice = setback(record) && `. ${setback(record)}: see the outbox`;
  return `${counts(record) ? "Saved" : "Undone"}: ${describeRecord(kit, record.fields)}${position}${advice}`;
}

export function showLast({ kit, records, user }, { undo, redo }) {
  const record = last?.day === deviceDate() ? records.find(({ order }) => order === last.order) : undefined;
  setText(byId("last"), record ? describeLast(kit, record) : "");
  byId("last").className = record && (!counts(record) || setback(record)) ? "undone" : "";
  Object.assign(byId("undo"), { hidden: !record || !canUndo(record, user), onclick: () => undo(record) });
  Object.assign(byId("redo"), { hidden: !record || !canRedo(record, user), onclick: () => redo(record) });
}
