// The fish in hand: shows what is known and doubtful about it, and decides when it may be saved.
import { check, error, question, warning } from "./checks.js";
import { drawControls, showFindings } from "./controls.js";
import { all, byId, hasMouse, say, setText } from "./dom.js";
import * as drafts from "./drafts.js";
import { focusAfter, form, hasTrait, inputsInPlay, mode, readForm, revealLinesThatFollow, showPartsThatApply, tag } from "./form.js";
import { labelOf } from "./inputs.js";
import { listenToKeys } from "./keys.js";
import { lastTagPutOn, nextTag } from "./known.js";
import { recall, remember } from "./memory.js";
import { scrollBack } from "./pad.js";
import { isSamePlace } from "./places.js";
import { currentPosition, onPosition, positionTrouble, wantsPosition } from "./position.js";
import { checkPosition, describePosition } from "./river.js";
import { onTally, showTallies } from "./tallies.js";
import { lengthUnit } from "./units.js";
import { tagKey } from "./values.js";
import { describeKnown, describePlace } from "./words.js";

const USUAL_ACTION = { tag: "tagged", recapture: "recaptured", chop: "chopped", tally: "chopped" };
const HOW_TO_ANSWER = {
  "reused-tag": "If the tag is right, save again. The biologist will sort it out.",
  "large-tally": "If the count is right, tap the same button again.",
};

let view; // kit, fish, period, records and place, from main.js
let saveRecord; // from main.js too: resolves to whether the fish is on the device
let stopped = null; // the last attempt to save and what stopped it, until something changes

export function showFish(next) {
  view = next;
  form.hidden = !view.isReady || view.kind.form !== "fish";
  setText(byId("unit"), lengthUnit(view.kit));
  byId("length").inputMode = lengthUnit(view.kit) === "mm" ? "numeric" : "decimal";
  showTallies(view);
  showOwnFields();
  update();
}

export function fishInHand(begin) {
  if (begin) drafts.noteDraft(view.place);
  return drafts.currentDraft();
}

function showOwnFields() {
  const controls = view.kit.own_fields ?? [];
  byId("own").hidden = !controls.length;
  const suggested = tag.value;
  if (!drawControls(byId("own-fields"), controls) || !saveRecord) return;
  drafts.showDraft();
  tag.value = suggested;
}

function update() {
  showPartsThatApply();
  const { fields, errors } = readForm(view.kit);
  const known = fields.tag && view.fish.get(tagKey(fields.tag));
  setText(byId("known"), known ? describeKnown(view.kit, known) : "");
  // A tag such as 0412 or a length such as 1,020 is unreadable until its last digit.
  const settled = errors.filter(({ input }) => input !== document.activeElement || input.dataset.kind === "length");
  showHints(stopped?.findings ?? [...settled, ...check({ action: USUAL_ACTION[mode.value], ...fields }, view)]);
  showReminder();
  showFoldedAnswers();
}

function showHints(findings) {
  const gps = positionTrouble() ? [warning("no-position", positionTrouble())] : [];
  const here = { reach: view.where?.reach, ...currentPosition() };
  setText(byId("where"), describePosition(view.kit.river, "carcasses", here));
  showFindings(byId("hints"), [...findings, ...gps, ...checkPosition(view.kit.river, "carcasses", here)]);
}

// A draft that was left must not pass for the next fish.
function showReminder() {
  const draft = mode.value === "tally" ? null : drafts.currentDraft();
  const isFromElsewhere = Boolean(draft?.place && view.place) && !isSamePlace(draft.place, view.place);
  const unsaved = isFromElsewhere ? `Not saved yet. Begun in ${describePlace(draft.place)}.` : "This fish is not saved yet.";
  const wasCleared = drafts.canPutBack();
  byId("reminder").hidden = !draft?.wasLeft && !isFromElsewhere && !wasCleared;
  byId("clear").hidden = wasCleared;
  byId("put-back").hidden = !wasCleared;
  setText(byId("reminder-text"), wasCleared ? "The fish was cleared." : unsaved);
  say("fish-kept", form.hidden && view.kind.form === "fish" && drafts.hasFishInHand() ? "The fish in hand is kept. Choose its survey to finish it." : "");
}

// Nothing is saved unseen, so a folded panel lists what it holds.
function showFoldedAnswers() {
  const given = inputsInPlay().filter((input) => input.value.trim());
  const answersIn = (panel) => given.filter((input) => input.closest(panel)).map((input) => `${labelOf(input)} ${input.value.trim()}`);
  setText(byId("more-answers"), [...answersIn("#more"), ...(wantsPosition() ? ["GPS on"] : [])].join(" · "));
  setText(byId("own-answers"), answersIn("#own").join(" · "));
}

// `lastTag` is the last one put on, where this device has not stored it yet.
export function suggestTag(lastTag = lastTagPutOn(view.kit, view.records)) {
  if (drafts.currentDraft() || mode.value === "recapture") return;
  tag.value = nextTag(lastTag, view.fish);
  if (document.activeElement === tag) tag.select();
  update();
}

// On a touch screen, a focused field raises the keyboard. Only a recapture wants that at once.
export function readyForFish(lastTag) {
  stopped = null;
  suggestTag(lastTag);
  update();
  if (mode.value === "recapture" || hasMouse()) focusAfter(null);
}

function whatIsMissing(fields) {
  if (["tag", "recapture"].includes(mode.value) && !tag.value.trim()) return [error("missing-tag", "Type the tag number.")];
  if (mode.value === "chop" && !hasTrait(fields)) return [error("no-traits", "Record something about this fish, or use Tally.")];
  return [];
}

// What stops a fish from being saved, or null. A question is answered by saving the same again.
function objectionsTo(fields, errors) {
  const findings = [...(errors.length ? errors : whatIsMissing(fields)), ...check(fields, view)];
  if (findings.some(({ level }) => level === "error")) return findings;
  if (stopped?.attempt === JSON.stringify(fields)) return null;
  const asked = findings.find(({ level }) => level === "question");
  if (asked) return [...findings, question(asked.code, HOW_TO_ANSWER[asked.code])];
  // A stray tap on a cleared form must not save the suggested tag as a fish.
  if (mode.value === "tag" && !drafts.currentDraft()) {
    return [question("only-a-tag", `Nothing is entered for ${fields.tag}. To keep only its tag, save again.`)];
  }
  return null;
}

// `added` holds the fields that the tapped button gives. Returns whether the fish is being saved.
function submit(added) {
  const { fields: typed, errors } = readForm(view.kit);
  const fields = { ...added, ...typed };
  const findings = objectionsTo(fields, errors);
  stopped = findings && { attempt: JSON.stringify(fields), findings };
  if (stopped) update();
  else save({ ...fields, ...currentPosition() });
  return !findings;
}

async function save(fields) {
  drafts.noteDraft(view.place);
  const saving = drafts.saveDraft(fields.tag, (draft) => saveRecord(fields, draft));
  if (mode.value === "tally") update();
  else readyForFish(fields.action === "tagged" ? fields.tag : undefined);
  if (mode.value !== "tally") scrollBack();
  if (!(await saving)) update();
}

function onInput({ target }) {
  if (!target.name) return; // the GPS box belongs to no one fish
  if (target.name === "mode") {
    drafts.switchDraft();
    say("double-tap", "");
    readyForFish();
    return;
  }
  if (target === tag) drafts.declineOffer(tag);
  drafts.noteDraft(view.place, target === tag ? { offersTag: Boolean(tag.value.trim()) } : {});
  stopped = null;
  update();
  revealLinesThatFollow(target);
}

// The number pad has no letters, which some tags need.
function offerLetters(wanted) {
  tag.inputMode = wanted ? "text" : "numeric";
  byId("letters").setAttribute("aria-pressed", String(wanted));
}

function switchLetters() {
  offerLetters(tag.inputMode !== "text");
  remember("letters", tag.inputMode === "text");
  tag.focus();
}

export function startFish(onSave) {
  saveRecord = onSave;
  const submitAs = (action = USUAL_ACTION[mode.value]) => submit({ action });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", onInput);
  for (const button of all(".save button", form)) button.addEventListener("click", () => submitAs(button.value));
  byId("letters").addEventListener("click", switchLetters);
  byId("clear").addEventListener("click", () => {
    drafts.clearDraft();
    readyForFish();
  });
  byId("put-back").addEventListener("click", () => {
    drafts.putBack();
    readyForFish();
  });
  onTally(submit);
  listenToKeys(submitAs);
  offerLetters(Boolean(recall("letters")));
  drafts.resumeDrafts(view.records);
  drafts.followOtherTabs(() => {
    stopped = null;
    suggestTag();
    update();
  });
  onPosition(update);
  readyForFish();
}
