// The list of this device's records, newest first. No row moves because one was undone or sent.
import { isMine } from "./account.js";
import { byId, element, fill, setText } from "./dom.js";
import { kindOf } from "./kinds.js";
import { hasPhotoWaiting } from "./photo-store.js";
import { photoLink } from "./photos.js";
import { canCorrect, canRedo, canUndo, isRefused, isUnsent } from "./records.js";
import { describePlace, describeRecord } from "./words.js";

const SENT_SHOWN = 15;
const HOLD_MS = 5_000;
const STATES = {
  waiting: "Waiting",
  redoing: "Waiting",
  refused: "Not accepted",
  undoing: "Undo waiting",
  saved: "Sent",
  held: "With the biologist",
  withdrawn: "Undone",
  discarded: "Discarded",
};

const tappedHeights = new Map(); // by order: a row that was tapped stays in the list, and never shrinks
let lastTap = null;
let showsAll = false;

const rowOf = (order) => byId(`record-${order}`);
const isHolding = () => lastTap !== null && performance.now() - lastTap.at < HOLD_MS;

// An undo changes the notes above the list too. While `draw` runs, the tapped row is held in place.
export function holdingStill(draw) {
  const topOfRow = () => rowOf(lastTap.order)?.getBoundingClientRect().top ?? 0;
  const before = isHolding() ? topOfRow() : null;
  draw();
  if (before !== null) scrollBy(0, topOfRow() - before);
}

function button(text, record, act, description) {
  const onclick = () => {
    tappedHeights.set(record.order, rowOf(record.order).getBoundingClientRect().height);
    lastTap = { order: record.order, at: performance.now() };
    act(record);
  };
  const made = element("button", { onclick }, text);
  if (description) made.setAttribute("aria-label", `${text} ${description}`);
  return made;
}

// It leads to the form at the top of the page.
function correctionLink(record, correct, description) {
  const onclick = (event) => {
    event.preventDefault();
    correct(record);
  };
  const link = element("a", { href: "#correction", className: "button", onclick }, "Correct");
  link.setAttribute("aria-label", `Correct ${description}`);
  return link;
}

// Redo is on the left and Undo on the right, so neither takes the other's place under a finger.
function row(record, { kit, user }, { undo, redo, move, correct }) {
  const { fields, state, problems, order } = record;
  const description = describeRecord(kit, fields);
  const notes = [...(isMine(record, user) ? [] : [`Entered by ${record.user}.`]), ...problems.map(({ message }) => message)];
  const isMisplaced = isRefused(record) && problems.some(({ column }) => ["date", "period", "reach"].includes(column));
  const text = element(
    "div",
    {},
    element("strong", {}, description),
    element("p", { className: "help" }, element("span", { className: `badge ${state}` }, STATES[state]), ` ${describePlace(fields)}`),
    notes.length ? element("p", { className: "help" }, notes.join(" ")) : "",
    isMisplaced ? button("Move to this survey", record, move) : "",
    photoLink(record, description),
  );
  const made = element(
    "li",
    { id: `record-${order}` },
    canRedo(record, user) ? button("Redo", record, redo, description) : "",
    text,
    canCorrect(record, user) && kindOf(kit, fields) ? correctionLink(record, correct, description) : "",
    canUndo(record, user) ? button("Undo", record, undo, description) : "",
  );
  if (tappedHeights.has(order)) made.style.minHeight = `${tappedHeights.get(order)}px`;
  return made;
}

export function showOutbox(view, actions) {
  const firstRecent = showsAll ? 0 : view.records.length - SENT_SHOWN;
  const needsAttention = (record) => isUnsent(record) || record.state === "held" || hasPhotoWaiting(record);
  const mustStay = ({ order }) => tappedHeights.has(order) || (isHolding() && rowOf(order));
  const shown = view.records.filter((record, index) => index >= firstRecent || needsAttention(record) || mustStay(record));
  fill(byId("records"), shown.reverse().map((record) => row(record, view, actions)));
  byId("show-all").hidden = shown.length === view.records.length;
  setText(byId("show-all"), `Show all ${view.records.length}`);
  byId("show-all").onclick = () => {
    showsAll = true;
    showOutbox(view, actions);
  };
}
