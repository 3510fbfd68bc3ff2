// The form for one redd: a new one, or a revisit to one that is known.
import { warning } from "./checks.js";
import { answersIn, drawControls, putTexts, readControls, showFindings } from "./controls.js";
import { byId, element, fill, setText } from "./dom.js";
import { knownRedds, metresBetween, nearest, nextReddId } from "./known-redds.js";
import { recall, remember } from "./memory.js";
import { scrollBack } from "./pad.js";
import { isSamePlace } from "./places.js";
import { currentPosition, describeFix, positionTrouble, wantPosition, wantsPosition } from "./position.js";
import { checkRedd } from "./redd-checks.js";
import { checkPosition, describePosition } from "./river.js";
import { draftsOf } from "./typing.js";
import { distanceInWords } from "./units.js";
import { tagKey } from "./values.js";
import { describeKnownRedd, describePlace } from "./words.js";

const FIRST = ["redd_id", "status", "fish_on_redd"]; // every other column is folded away
const MOST_OFFERED = 4;
const STILL_METRES = 3; // within this, the offered redds stay put under the finger

const form = byId("redd");
const [identity, main, details] = ["redd-identity", "redd-main", "redd-details"].map(byId);
const drafts = draftsOf("redds"); // by visit: "new" or "again"

let view; // from main.js
let saveRecord; // from main.js too: resolves to whether the redd is on the device
let redds = new Map();
const leftDrafts = new Set(); // the ids of those that the crew has turned away from
let visit = recall("visit") ?? "new";
let stopped = null; // the last attempt to save and what stopped it, until something changes
let cleared = null; // the draft that Clear took, until the crew does anything else
let offeredAt = {};
let isSaving = false;

const isNew = () => visit === "new";
export const reddInHand = (begin) => (begin ? drafts.note(visit, {}, { place: view.place }) : drafts.get(visit));

function controlsFor({ controls }, { first_visits: firstVisits }) {
  return controls.map((control) => {
    if (control.name === "redd_id") return { ...control, needed: true, isLine: true };
    if (control.name !== "status") return control;
    return { ...control, needed: true, choices: control.choices.filter(([code]) => firstVisits.includes(code) === isNew()) };
  });
}

function texts() {
  const { kit, kind, records } = view;
  const suggested = isNew() ? { redd_id: nextReddId(kit, kind, records, redds), status: kit.first_visits[0] } : {};
  return { ...suggested, ...drafts.get(visit)?.texts };
}

function read() {
  const { fields, errors } = readControls(view.kit, identity, main, details);
  const isTyped = "latitude" in fields || "longitude" in fields;
  const known = fields.redd_id && redds.get(tagKey(fields.redd_id));
  const spelling = known && !isNew() ? { redd_id: known.redd_id } : {};
  return { fields: { ...view.where, ...(isTyped ? {} : currentPosition()), ...fields, ...spelling }, errors, known };
}

// Drawing

export function showRedd(next) {
  view = next;
  form.hidden = !view.isReady || view.kind.form !== "redd";
  if (form.hidden) return [identity, main, details].forEach((parent) => drawControls(parent, []));
  redds = knownRedds(view.kit, view.kind, view.records);
  updateRedd();
}

export function updateRedd() {
  if (form.hidden) return;
  const [controls, typed] = [controlsFor(view.kind, view.kit), texts()];
  form.elements.visit.value = visit;
  drawControls(identity, controls.filter(({ name }) => name === FIRST[0]));
  drawControls(main, FIRST.slice(1).flatMap((first) => controls.filter(({ name }) => name === first)));
  drawControls(details, controls.filter(({ name }) => !FIRST.includes(name)));
  for (const parent of [identity, main, details]) putTexts(parent, typed);
  const { fields, errors, known } = read();
  setText(byId("known-redd"), known ? describeKnownRedd(view.kind, known) : "");
  setText(byId("redd-answers"), answersIn(details, typed));
  setText(byId("save-redd"), isNew() ? "Save new redd" : "Save revisit");
  byId("redd-gps").checked = wantsPosition();
  setText(byId("redd-fix"), describeFix());
  offerKnownRedds(Boolean(known));
  showReminder();
  const gps = positionTrouble("redds") ? [warning("no-position", positionTrouble("redds"))] : [];
  const astray = checkPosition(view.kit.river, "redds", fields);
  setText(byId("redd-where"), describePosition(view.kit.river, "redds", fields));
  const unreadable = errors.filter(({ input }) => input && input !== document.activeElement);
  showFindings(byId("redd-hints"), [...(stopped?.findings ?? [...unreadable, ...checkRedd(fields, view, redds)]), ...gps, ...astray]);
}

// Those not visited today: the nearest, and then this reach's whose distance is not known.
function offerKnownRedds(isChosen) {
  if (!(metresBetween(offeredAt, currentPosition()) < STILL_METRES)) offeredAt = currentPosition();
  const { date, reach } = view.where;
  const isDue = ({ redd }) => redd.date !== date;
  const near = nearest(redds, offeredAt).filter(isDue);
  const isUnplaced = (redd) => redd.reach === reach && Number.isNaN(metresBetween(offeredAt, redd));
  const here = [...redds.values()].filter(isUnplaced).map((redd) => ({ redd })).filter(isDue);
  const offered = isNew() || isChosen ? [] : [...near, ...here].slice(0, MOST_OFFERED);
  const button = ({ redd, metres }) => {
    const where = metres === undefined ? redd.first : distanceInWords(metres);
    return element("button", { type: "button", value: redd.redd_id }, element("b", {}, redd.redd_id), ` ${where}`);
  };
  fill(byId("near-redds"), offered.map(button));
}

// A draft that was left must not pass for the next redd.
function showReminder() {
  const draft = drafts.get(visit);
  const isFromElsewhere = Boolean(draft?.place) && !isSamePlace(draft.place, view.place);
  byId("redd-reminder").hidden = !cleared && !isFromElsewhere && !leftDrafts.has(draft?.id);
  byId("clear-redd").hidden = Boolean(cleared);
  byId("put-back-redd").hidden = !cleared;
  const unsaved = isFromElsewhere ? `Not saved yet. Begun in ${describePlace(draft.place)}.` : "This redd is not saved yet.";
  setText(byId("redd-reminder-text"), cleared ? "The redd was cleared." : unsaved);
}

// What the crew does

const leaveDrafts = () => drafts.all().forEach(([, { id }]) => leftDrafts.add(id));

function changed() {
  stopped = cleared = null;
  updateRedd();
}

// The suggested ID is kept with the first answer, since it may be on the flag by then.
function note(typed) {
  drafts.note(visit, { ...texts(), ...typed }, { place: view.place });
  changed();
}

function onInput({ target }) {
  if (target.id === "redd-gps") return wantPosition(target.checked);
  if (target.name !== "visit") return note({ [target.name]: target.value });
  leaveDrafts();
  remember("visit", (visit = target.value));
  changed();
}

// A question is answered by saving the same again.
async function submit() {
  if (isSaving) return;
  const { fields, errors } = read();
  const findings = [...errors, ...checkRedd(fields, view, redds)];
  const has = (wanted) => findings.some(({ level }) => level === wanted);
  if (has("error") || (has("question") && !stopped)) {
    stopped = { findings };
    return updateRedd();
  }
  const [slot, draft] = [visit, drafts.note(visit, texts(), { place: view.place })];
  isSaving = true;
  stopped = { findings: [] }; // or the redd would be questioned as a repeat of itself
  scrollBack();
  if (await saveRecord(fields, draft.id)) drafts.drop(slot);
  isSaving = false;
  changed();
}

export function startRedd(onSave) {
  saveRecord = onSave;
  drafts.dropSaved(view.records);
  leaveDrafts();
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", onInput);
  byId("save-redd").addEventListener("click", submit);
  byId("near-redds").addEventListener("click", ({ target }) => target.closest("button") && note({ redd_id: target.closest("button").value }));
  byId("clear-redd").addEventListener("click", () => {
    cleared = drafts.get(visit);
    drafts.drop(visit);
    updateRedd();
  });
  byId("put-back-redd").addEventListener("click", () => {
    drafts.note(visit, cleared.texts, cleared);
    changed();
  });
  addEventListener("storage", updateRedd);
  updateRedd();
}
