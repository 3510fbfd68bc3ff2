// The panel that says which survey the records belong to, and records its conditions.
import { deviceDate, today } from "./clock.js";
import * as conditions from "./conditions.js";
import { all, byId, element, fill, setText, showAlert } from "./dom.js";
import { CARCASSES, hasReach } from "./kinds.js";
import { recall, remember } from "./memory.js";
import { isSamePlace, periodNumber, placeOf } from "./places.js";
import { NO_FISH } from "./records.js";
import { readNote, writeNote } from "./storage.js";
import { describeWho } from "./words.js";
import { chooseKind, currentKind, noteWho, showWork, whoInForm } from "./work.js";

const form = byId("survey");
const panel = byId("survey-panel");
const placeInputs = all("[name]", byId("place"));
const NAME = `survey:${document.body.dataset.season}`;

let view; // kit and records, from main.js
let actions; // save, draw and chosen, from main.js
let survey = null; // the place that the crew has confirmed
let done = {}; // by kind of work, the `place` and the `who` that were last confirmed today
let day; // the device's date when the panel was last started afresh
let isDateTyped = false;
let recording = Promise.resolve();

export const currentSurvey = () => survey;

const placeInForm = () => placeOf(Object.fromEntries(placeInputs.map(({ name, value }) => [name, value.trim()])));
const isOfCarcasses = () => currentKind(view.kit).kind === CARCASSES;
const storeForm = () => remember(NAME, { day, place: placeInForm(), isDateTyped });

function isConfirmed(kit = view.kit) {
  const isSameWho = JSON.stringify(whoInForm(kit)) === JSON.stringify(done[currentKind(kit).kind]?.who ?? {});
  return survey !== null && isSamePlace(survey, placeInForm()) && hasReach(currentKind(kit), survey.reach) && isSameWho;
}

// The fields that every record of this survey starts with.
export function whereRecordsGo(kit) {
  const { kind, has_crew: hasCrew } = currentKind(kit);
  if (!survey || kind === CARCASSES) return survey;
  const { date, reach, crew } = survey;
  return { kind, ...placeOf({ date, reach, crew: hasCrew && crew }), ...done[kind]?.who };
}

function putInForm(place) {
  for (const input of placeInputs) input.value = place[input.name] ?? "";
}

function offer(select, blank, options) {
  const chosen = select.value;
  fill(select, [["", blank], ...options].map(([value, text]) => element("option", { value }, text)));
  const kept = options.some(([value]) => String(value) === chosen) ? chosen : "";
  if (select.value !== kept) select.value = kept;
}

function offerChoices(kit) {
  showWork(kit);
  const { kind, reaches, start, has_crew: hasCrew } = currentKind(kit);
  const { periods } = kit;
  const { reach, period, crew } = form.elements;
  for (const part of [period.parentNode, byId("conditions"), byId("no-fish")]) part.hidden = kind !== CARCASSES;
  crew.parentNode.hidden = !hasCrew;
  setText(byId("start-survey"), start);
  offer(reach, reaches.length ? "Choose…" : "None are set up", reaches.map(({ code, name }) => [code, name ? `${code}: ${name}` : code]));
  offer(period, "By date", periods.map(({ number }) => [number, `Period ${number}`]));
  reach.required = reaches.length > 0;
}

function summary(kit) {
  const kind = currentKind(kit);
  if (!survey || !hasReach(kind, survey.reach)) return "Choose the survey";
  if (kind.kind !== CARCASSES) {
    const where = whereRecordsGo(kit);
    return [where.reach, where.date, describeWho(kind, where), where.crew].filter(Boolean).join(" · ");
  }
  const number = periodNumber(kit, survey);
  const rate = kit.periods.find((each) => each.number === number)?.sampling_rate;
  const period = Number.isNaN(number) ? "outside the season's periods: check the date" : `period ${number}`;
  return [survey.reach, survey.date, period, rate > 1 && `sample 1 in ${rate}`, survey.crew].filter(Boolean).join(" · ");
}

// Returns whether the survey is confirmed. Until a change is, a record would go to the old one.
export function showSurvey(next) {
  view = next;
  offerChoices(view.kit);
  const { date } = form.elements;
  if (!survey && !isDateTyped && date.value !== today(view.kit)) date.value = today(view.kit);
  setText(byId("survey-summary"), summary(view.kit));
  conditions.showConditions(view.records, placeInForm(), survey);
  return isConfirmed();
}

// Saves the typed conditions that are news, for `place`. Returns false if one cannot be read.
function recordConditions(place, { evenIfNone = false, quietly = false } = {}) {
  const typed = conditions.readTyped(view.kit);
  if (!typed) {
    panel.open = byId("conditions").open = true;
    return false;
  }
  // One at a time, so that each sees what the last has recorded.
  const record = async () => {
    const news = conditions.changedConditions(typed.fields, conditions.recordedConditions(view.records, place));
    const isNeeded = evenIfNone || Object.keys(news).length > 0;
    if (isNeeded && !(await actions.save({ ...place, ...news, action: NO_FISH }, { quietly }))) return;
    conditions.forgetTyped(typed.texts);
    actions.draw();
  };
  recording = recording.then(record);
  return true;
}

// The crew has turned from the conditions to something else.
function keepConditions() {
  if (isOfCarcasses() && isConfirmed() && conditions.hasTypedConditions()) recordConditions(survey, { quietly: true });
}

function confirmSurvey(foundNoFish) {
  if (!form.checkValidity()) {
    panel.open = true;
    form.reportValidity();
    return;
  }
  if (isOfCarcasses() && !recordConditions(placeInForm(), { evenIfNone: foundNoFish })) return;
  survey = placeInForm();
  done[currentKind(view.kit).kind] = { place: survey, who: whoInForm(view.kit) ?? {} };
  panel.open = foundNoFish; // after an empty reach, the next thing is another reach
  keepSurvey();
}

function keepSurvey() {
  storeForm();
  writeNote(NAME, { survey, done, setOn: day }).catch(() => showAlert("This device could not keep the survey. Choose it again if the page reloads."));
  actions.chosen();
}

export function goToReach(code) {
  form.elements.reach.value = code;
  confirmSurvey(false);
}

// The survey under way follows its records, or the next would go to the wrong place again.
export function followMove(from, to, kinds) {
  const wasThere = (place) => place?.date === from.date && [undefined, place.reach ?? ""].includes(from.reach);
  const moved = (place) => placeOf({ ...place, period: "", ...to });
  for (const kind of kinds.filter((each) => wasThere(done[each]?.place))) done[kind].place = moved(done[kind].place);
  if (!wasThere(survey) || !kinds.includes(currentKind(view.kit).kind)) return;
  putInForm((survey = moved(survey)));
  keepSurvey();
}

// The reach goes along if the new work has it. Otherwise, that work goes on where it left off.
function switchWork({ target }) {
  keepConditions();
  const isBeingChanged = survey && !isSamePlace(survey, placeInForm()) && hasReach(currentKind(view.kit), survey.reach);
  chooseKind(target.value);
  offerChoices(view.kit);
  const kind = currentKind(view.kit);
  const fits = (place) => place && place.date === survey.date && hasReach(kind, place.reach);
  if (survey && !isBeingChanged) putInForm((survey = [survey, done[kind.kind]?.place].find(fits) ?? survey));
  panel.open = !isConfirmed();
  if (survey) keepSurvey();
  else actions.draw();
}

// Folding the panel confirms what it shows.
function onFold() {
  const isUnfinished = !survey && !form.checkValidity();
  const hasNews = !isConfirmed() || conditions.hasTypedConditions();
  if (!panel.open && hasNews && !isUnfinished) confirmSurvey(false);
}

function onInput({ target }) {
  if (placeInputs.includes(target)) {
    isDateTyped = isDateTyped || target.name === "date";
    if (target.name === "date" && !isOfCarcasses()) form.elements.period.value = ""; // it is out of sight
    storeForm();
  } else if (byId("who-fields").contains(target)) {
    noteWho(view.kit, target);
  } else {
    conditions.noteTyped(target, isConfirmed() ? survey : null);
  }
  actions.draw();
}

// Yesterday's survey is never carried over unasked. The crew's name is.
function startDay(crew) {
  day = deviceDate();
  survey = null;
  done = {};
  isDateTyped = false;
  putInForm({ crew });
  panel.open = true;
}

// An installed page can stay open for days.
export function endYesterdaysSurvey() {
  if (day === deviceDate()) return;
  keepConditions();
  startDay(placeInForm().crew);
  actions.draw();
}

export async function resumeSurvey(kit) {
  offerChoices(kit);
  const [confirmed, typed] = [await readNote(NAME), recall(NAME)];
  startDay(confirmed?.survey.crew);
  if (confirmed?.setOn === day) {
    survey = placeOf(confirmed.survey);
    done = confirmed.done ?? {};
    putInForm(survey);
  }
  if (typed?.day === day) {
    isDateTyped = typed.isDateTyped;
    putInForm(typed.place);
  }
  byId("conditions").open = conditions.hasTypedConditions();
  panel.open = !isConfirmed(kit) || conditions.hasTypedConditions();
}

export function listenToSurvey(given) {
  actions = given;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", onInput);
  byId("start-survey").addEventListener("click", () => confirmSurvey(false));
  byId("no-fish").addEventListener("click", () => confirmSurvey(true));
  byId("keep-conditions").addEventListener("click", () => recordConditions(conditions.whereTyped()));
  byId("copy-conditions").addEventListener("click", () => {
    conditions.copyConditions(view.records, survey);
    actions.draw();
  });
  byId("work").addEventListener("change", switchWork);
  panel.addEventListener("toggle", onFold);
  byId("conditions").addEventListener("toggle", ({ target }) => target.open || keepConditions());
  for (const type of ["click", "input"]) {
    document.addEventListener(type, ({ target }) => panel.contains(/** @type {Node} */ (target)) || keepConditions());
  }
}
