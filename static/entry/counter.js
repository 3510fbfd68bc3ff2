// The form for a reach's count: a redd flight, live and dead fish, or a snorkel survey.
//
// A reach has one record, and each tap corrects it. So the number on the button is always one that
// the device has stored, and there is nothing to save at the end of a reach. A reach with no
// record was not surveyed.
import { isMine } from "./account.js";
import { error, warning } from "./checks.js";
import { answersIn, drawControls, putTexts, readControls, showFindings } from "./controls.js";
import { all, byId, element, setText } from "./dom.js";
import { keyOf } from "./kinds.js";
import { counts, withChanges } from "./records.js";
import { onCountingTap } from "./rhythm.js";
import { draftsOf } from "./typing.js";
import { describeCounts, describePlace } from "./words.js";

const form = byId("counter");
const details = byId("count-details");
const drafts = draftsOf("counts"); // by key

let view; // from main.js
let actions; // save, correct, undo and goToReach, from main.js
let queue = Promise.resolve();

const isCounting = () => view.isReady && view.kind.form === "counter";
const slot = () => keyOf(view.kind, view.where);
const typedTexts = () => drafts.get(slot())?.texts ?? {};

// The reach's record, or else the draft that its record will name.
export const countInHand = (begin) => recordAt(view.where) ?? (begin ? drafts.note(slot(), {}, { where: view.where }) : drafts.get(slot()));

function recordsAt(kind, where) {
  const key = keyOf(kind, where);
  return view.records.filter((record) => record.fields.kind === kind.kind && counts(record) && keyOf(kind, record.fields) === key);
}

const recordAt = (where, kind = view.kind) => recordsAt(kind, where).find((record) => isMine(record, view.user));

// Drawing

function counterFor({ name, label }) {
  const button = (className, text) => element("button", { type: "button", className }, text);
  const add = button("add", element("span", { className: "counted" }, label));
  add.append(element("b"), element("span", { className: "state" }));
  const made = element("div", { className: "counter" }, add, button("less", "−1"), button("none", "None seen"));
  made.querySelector(".less").setAttribute("aria-label", `Take one off ${label.toLowerCase()}`);
  made.dataset.name = name;
  return made;
}

function showCounters({ kind, counters }, record) {
  const box = byId("counters");
  if (box.dataset.kind !== kind) {
    box.textContent = "";
    box.append(...counters.map(counterFor));
    box.dataset.kind = kind;
  }
  for (const counter of box.querySelectorAll(":scope > *")) {
    const count = record?.fields[counter.dataset.name];
    const lacking = record ? "Not counted" : "Not surveyed";
    setText(counter.querySelector("b"), count === undefined ? "–" : String(count));
    setText(counter.querySelector(".state"), count === undefined ? `${lacking}. Tap to count` : count ? "Tap for one more" : "None seen");
    counter.querySelector(".less").disabled = !count;
    counter.querySelector(".none").disabled = count !== undefined;
  }
}

function showReaches({ reaches }, { reach }) {
  const index = reaches.findIndex(({ code }) => code === reach);
  for (const [id, next] of [["previous-reach", reaches[index - 1]], ["next-reach", reaches[index + 1]]]) {
    Object.assign(byId(id), { disabled: !next, value: next?.code ?? "" });
    setText(byId(id).querySelector("b"), next?.code ?? "");
  }
  setText(byId("this-reach"), reach ?? "Whole stream");
  setText(byId("reach-name"), reaches[index]?.name ?? "");
}

function* doubts(record) {
  const { kind, where } = view;
  if (record?.state === "held") yield warning("held", `With the biologist. ${record.problems.map(({ message }) => message).join(" ")}`);
  const others = [...recordsAt(kind, where).map(({ fields }) => fields), ...kind.stored.filter((row) => keyOf(kind, row) === slot() && !wasUndoneHere(row))];
  if (!record && others.length) {
    yield warning("already-stored", `This reach has a count already: ${describeCounts(kind, others[0])}. If you count it too, the biologist gets both.`);
  }
  for (const [key, { where: typedFor, texts }] of drafts.all()) {
    if (!Object.values(texts).some(Boolean) || typedFor.kind !== kind.kind || key === slot()) continue;
    if (typedFor.date === where.date) yield warning("unsaved", `What you typed for ${describePlace(typedFor)} is not saved. Go back to it.`);
  }
}

// The kit may be older than an undo or a move.
function wasUndoneHere(row) {
  const had = (record) => record.wasSaved && [record.fields, ...(record.formerly ?? [])].some((fields) => fields.kind === view.kind.kind && keyOf(view.kind, fields) === keyOf(view.kind, row));
  return view.records.some(had);
}

export function showCounter(next) {
  view = next;
  form.hidden = !isCounting();
  if (form.hidden) return void drawControls(details, []);
  const { kind, where } = view;
  const record = recordAt(where);
  showReaches(kind, where);
  showCounters(kind, record);
  drawControls(details, [...kind.counters.map((each) => ({ ...each, needed: false })), ...kind.controls]);
  const texts = { ...record?.fields, ...typedTexts() };
  putTexts(details, texts);
  const isTyped = Object.keys(typedTexts()).length > 0;
  setText(byId("count-answers"), answersIn(details, { ...texts, ...Object.fromEntries(kind.counters.map(({ name }) => [name, typedTexts()[name]])) }));
  byId("save-count").hidden = !isTyped;
  byId("not-surveyed").hidden = !record;
  showFindings(byId("count-hints"), [...(isTyped ? readTyped().errors : []), ...doubts(record)]);
}

// Counting

// The typed values, with undefined for one that was cleared.
function readTyped() {
  const { fields, errors } = readControls(view.kit, details);
  const { counters } = view.kind;
  if (!errors.length && !counters.some(({ name }) => name in fields)) {
    errors.push({ ...error("no-count", "Give a count to keep this with, or tap None seen."), level: "warning" });
  }
  const changes = Object.fromEntries(Object.keys(typedTexts()).map((name) => [name, fields[name]]));
  return { changes, errors };
}

// Stores the changes that `step` gives for the reach's fields, along with whatever has been typed.
// Steps run one at a time, so that each sees what the last has stored.
function count(step) {
  const { kind, where } = view;
  const [key, draft] = [slot(), drafts.get(slot())];
  const { changes, errors } = readTyped();
  const isSound = !errors.some(({ level }) => level === "error");
  const isInDraft = (name) => drafts.get(key)?.texts[name] !== undefined;
  const apply = (fields) => {
    const typed = withChanges(fields, isSound ? Object.fromEntries(Object.entries(changes).filter(([name]) => isInDraft(name))) : {});
    return withChanges(typed, step({ ...fields, ...typed })); // an emptied box does not restart the count
  };
  queue = queue.then(async () => {
    const record = recordAt(where, kind);
    const isStored = await (record ? actions.correct(record, apply, { isCounting: true }) : actions.save(apply(where), { draft: draft?.id }));
    if (isStored && isSound && draft) drafts.forget(key, draft.texts);
    showCounter(view);
  });
  return true;
}

function keepTyped() {
  if (isCounting() && Object.keys(typedTexts()).length && !readTyped().errors.length) count(() => ({}));
}

function onClick({ target }) {
  const name = target.closest(".counter")?.dataset.name;
  if (target.closest(".less")) count((fields) => ({ [name]: Math.max(0, (fields[name] ?? 0) - 1) }));
  if (target.closest(".none")) count((fields) => ({ [name]: fields[name] ?? 0 }));
}

export function startCounter(given) {
  actions = given;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    keepTyped();
  });
  form.addEventListener("input", ({ target }) => {
    drafts.note(slot(), { [target.name]: target.value }, { where: view.where });
    showCounter(view);
  });
  byId("counters").addEventListener("click", onClick);
  onCountingTap(byId("counters"), ".add", "count-double-tap", (button) => {
    const { name } = button.parentNode.dataset;
    return count((fields) => ({ [name]: (fields[name] ?? 0) + 1 }));
  });
  for (const button of all("#previous-reach, #next-reach")) {
    button.addEventListener("click", () => {
      keepTyped();
      actions.goToReach(button.value);
    });
  }
  byId("not-surveyed").addEventListener("click", () => actions.undo(recordAt(view.where)));
  for (const part of all("#work, #survey-panel, #day, #outbox")) part.addEventListener("click", keepTyped, { capture: true });
}
