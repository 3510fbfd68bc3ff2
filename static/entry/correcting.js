// The form that corrects a saved record of any kind. The fish in hand is left as it is.
import { check, error } from "./checks.js";
import { drawControls, putTexts, readControls, showFindings } from "./controls.js";
import { byId, setText } from "./dom.js";
import { isCarcass, kindOf, rivalOf } from "./kinds.js";
import { isFirstVisit, knownRedds } from "./known-redds.js";
import { knownFish } from "./known.js";
import { periodNumber } from "./places.js";
import { canCorrect, counts, isRefused, withChanges } from "./records.js";
import { checkRedd } from "./redd-checks.js";
import { draftsOf } from "./typing.js";
import { allShown, lengthUnit, shown } from "./units.js";
import { tagKey } from "./values.js";
import { describePlace, describeRecord } from "./words.js";

const OPEN = "open"; // the one slot: a record is corrected, or left, before the next
const TRAITS = JSON.parse(byId("trait-controls").textContent);
const TAG = { name: "tag", label: "Tag number", type: "tag", needed: true, isLine: true };
const ACTION = { name: "action", label: "It was", needed: true, choices: [["tagged", "Tagged"], ["recaptured", "Released"], ["chopped", "Chopped"]] };
const COUNT = { name: "count", label: "Count", type: "count", needed: true, isLine: true };
const MILE = { name: "river_mile", label: "River mile", type: "number", least: 0, most: 5000 };
const COMMENT = { name: "comment", label: "Comment", type: "text", longest: 2000 };

const form = byId("correction");
const box = byId("correction-fields");
const drafts = draftsOf("correction");

let view; // from main.js
let actions; // correct and draw, from main.js
let isAsked = false; // a question is answered by saving the same again

function openRecord({ records, kit, user }) {
  const record = records.find(({ order }) => order === drafts.get(OPEN)?.order);
  return record && canCorrect(record, user) && kindOf(kit, record.fields) ? record : undefined;
}

export const correctionInHand = () => openRecord(view);
export const isCorrecting = (state) => Boolean(openRecord(state));

// Those that the fish form asks for in its case, and any other that the record has.
function fishControls(kit, fields, action) {
  const own = kit.own_fields ?? [];
  if (fields.count) return [COUNT, ...TRAITS.filter(({ name }) => name === "ad_clip" && !fields.colour), ...own];
  const mode = action === "tagged" ? "tag" : fields.tag ? "recapture" : "chop";
  const traits = TRAITS.flatMap((trait) => {
    const isLength = trait.type === "length";
    const label = isLength ? `${trait.label} (${lengthUnit(kit)})` : trait.label;
    if (trait.modes.split(" ").includes(mode)) return [{ ...trait, label, isLine: isLength, isWhole: isLength && lengthUnit(kit) === "mm" }];
    return trait.name in fields || trait.name === "head_tag" ? [{ ...trait, label, shown_if: "" }] : [];
  });
  return [...(fields.tag ? [TAG, ACTION] : []), ...traits, MILE, ...own, COMMENT];
}

function controlsFor(kit, fields, texts) {
  if (isCarcass(fields)) return fishControls(kit, fields, texts.action);
  const { counters, who, controls } = kindOf(kit, fields);
  return [...counters, ...who, ...controls].map((each) => (["redd_id", "status"].includes(each.name) ? { ...each, needed: true } : each));
}

function textsOf(kit, fields) {
  const length = fields.fork_length_mm && Number((fields.fork_length_mm / (lengthUnit(kit) === "cm" ? 10 : 1)).toFixed(6));
  return { ...allShown(fields), fork_length_mm: length, ...drafts.get(OPEN).texts };
}

// A value that the form does not show is kept, unless the server has refused the record for it.
function read(record) {
  const { fields, errors, blank } = readControls(view.kit, box);
  const unwanted = isRefused(record) ? record.problems.map(({ column }) => column).filter((name) => name?.startsWith("own:")) : [];
  const changes = { ...Object.fromEntries([...unwanted, ...blank].map((name) => [name, undefined])), ...fields };
  // A measure that still reads as it was shown is not rounded by the way there and back.
  const texts = textsOf(view.kit, record.fields);
  for (const [name, value] of Object.entries(record.fields)) {
    if (shown(name, value) !== value && Number(texts[name] || NaN) === shown(name, value)) changes[name] = value;
  }
  return { changes, errors };
}

function* checkRow(fields, order) {
  const { kit, records } = view;
  const kind = kindOf(kit, fields);
  if (kind.form === "redd") {
    const redds = knownRedds(kit, kind, records.filter((each) => each.order !== order));
    const before = records.find((each) => each.order === order).fields;
    if (isFirstVisit(kit, before)) redds.delete(tagKey(before.redd_id)); // it is not its own namesake
    yield* [...checkRedd(fields, view, redds, order)].filter(({ level }) => level !== "warning");
    return;
  }
  if (!kind.counters.some(({ name }) => name in fields)) yield error("no-count", "Give a count. To take the whole record back, undo it.");
  if (rivalOf(kit, records.filter(counts), fields, order)) yield error("already-stored", "This device has such a count already. Correct that one.");
}

// The fish is checked as if its record had been undone, so that it does not clash with itself.
function checkFish(fields, record) {
  const asUndone = { ...record, state: "undoing", wasSaved: record.wasSaved || record.state === "saved" };
  const fish = knownFish(view.kit, view.records.map((each) => (each.order === record.order ? asUndone : each)));
  return check(fields, { kit: view.kit, fish, period: periodNumber(view.kit, fields) });
}

function findingsFor(record) {
  const { changes, errors } = read(record);
  const fields = withChanges(record.fields, changes);
  if (errors.length) return errors;
  return isCarcass(fields) ? checkFish(fields, record) : [...checkRow(fields, record.order)];
}

export function showCorrection(next) {
  view = next;
  const record = openRecord(view);
  form.hidden = !record;
  if (!record) return void drawControls(box, []);
  const texts = textsOf(view.kit, record.fields);
  setText(byId("correction-title"), `Correct: ${describeRecord(view.kit, record.fields)}`);
  setText(byId("correction-place"), describePlace(record.fields));
  drawControls(box, controlsFor(view.kit, record.fields, texts));
  putTexts(box, texts);
  const again = isAsked ? [{ level: "question", message: "If this is right, save again." }] : [];
  showFindings(byId("correction-hints"), [...findingsFor(record), ...again]);
}

export function beginCorrection({ order }) {
  if (drafts.get(OPEN)?.order !== order) drafts.drop(OPEN);
  drafts.note(OPEN, {}, { order });
  isAsked = false;
  actions.draw();
  scrollTo(0, 0);
  byId("correction-title").focus({ preventScroll: true });
}

function close() {
  drafts.drop(OPEN);
  actions.draw();
  scrollTo(0, 0);
}

async function submit() {
  const record = openRecord(view);
  const has = (wanted) => findingsFor(record).some(({ level }) => level === wanted);
  if (has("error")) return;
  if (has("question") && !isAsked) {
    isAsked = true;
    return showCorrection(view);
  }
  const { changes } = read(record);
  if (await actions.correct(record, (fields) => withChanges(fields, changes))) close();
}

export function startCorrecting(given) {
  actions = given;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  form.addEventListener("input", ({ target }) => {
    drafts.note(OPEN, { [target.name]: target.value });
    isAsked = false;
    showCorrection(view);
  });
  byId("cancel-correction").addEventListener("click", close);
}
