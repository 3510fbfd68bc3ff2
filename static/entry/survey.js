// The panel that says which survey the fish belong to, and records its conditions.
import { deviceDate, today } from "./clock.js";
import * as conditions from "./conditions.js";
import { all, byId, element, fill, setText, showAlert } from "./dom.js";
import { recall, remember } from "./memory.js";
import { isSamePlace, periodNumber, placeOf } from "./places.js";
import { NO_FISH } from "./records.js";
import { readNote, writeNote } from "./storage.js";

const form = byId("survey");
const panel = byId("survey-panel");
const placeInputs = all("[name]", byId("place"));
const NAME = `survey:${document.body.dataset.season}`;

let view; // kit and records, from main.js
let actions; // save, draw and chosen, from main.js
let survey = null; // the place that the crew has confirmed
let day; // the device's date when the panel was last started afresh
let isDateTyped = false;
let recording = Promise.resolve();

export const currentSurvey = () => survey;

const placeInForm = () => placeOf(Object.fromEntries(placeInputs.map(({ name, value }) => [name, value.trim()])));
const isConfirmed = () => survey !== null && isSamePlace(survey, placeInForm());
const storeForm = () => remember(NAME, { day, place: placeInForm(), isDateTyped });

function putInForm(place) {
  for (const input of placeInputs) input.value = place[input.name] ?? "";
}

function offer(select, blank, options) {
  const chosen = select.value;
  fill(select, [["", blank], ...options].map(([value, text]) => element("option", { value }, text)));
  const kept = options.some(([value]) => String(value) === chosen) ? chosen : "";
  if (select.value !== kept) select.value = kept;
}

function offerChoices({ reaches, periods }) {
  const { reach, period } = form.elements;
  offer(reach, reaches.length ? "Choose…" : "None are set up", reaches.map(({ code, name }) => [code, name ? `${code}: ${name}` : code]));
  offer(period, "By date", periods.map(({ number }) => [number, `Period ${number}`]));
  reach.required = reaches.length > 0;
}

function summary(kit) {
  if (!survey) return "Choose the survey";
  const number = periodNumber(kit, survey);
  const rate = kit.periods.find((each) => each.number === number)?.sampling_rate;
  const period = Number.isNaN(number) ? "outside the season's periods: check the date" : `period ${number}`;
  return [survey.reach, survey.date, period, rate > 1 && `sample 1 in ${rate}`, survey.crew].filter(Boolean).join(" · ");
}

export function showSurvey(next) {
  view = next;
  offerChoices(view.kit);
  const { date } = form.elements;
  if (!survey && !isDateTyped && date.value !== today(view.kit)) date.value = today(view.kit);
  setText(byId("survey-summary"), summary(view.kit));
  conditions.showConditions(view.records, placeInForm(), survey);
  // Until a change is confirmed, a fish would go to the old survey.
  byId("fish").hidden = !isConfirmed();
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
  if (isConfirmed() && conditions.hasTypedConditions()) recordConditions(survey, { quietly: true });
}

function confirmSurvey(foundNoFish) {
  if (!form.checkValidity()) {
    panel.open = true;
    form.reportValidity();
    return;
  }
  if (!recordConditions(placeInForm(), { evenIfNone: foundNoFish })) return;
  survey = placeInForm();
  panel.open = foundNoFish; // after an empty reach, the next thing is another reach
  storeForm();
  writeNote(NAME, { survey, setOn: day }).catch(() => showAlert("This device could not keep the survey. Choose it again if the page reloads."));
  actions.chosen();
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
    storeForm();
  } else {
    conditions.noteTyped(target, isConfirmed() ? survey : null);
  }
  actions.draw();
}

// Yesterday's survey is never carried over unasked. The crew's name is.
function startDay(crew) {
  day = deviceDate();
  survey = null;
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
    putInForm(survey);
  }
  if (typed?.day === day) {
    isDateTyped = typed.isDateTyped;
    putInForm(typed.place);
  }
  byId("conditions").open = conditions.hasTypedConditions();
  panel.open = !isConfirmed() || conditions.hasTypedConditions();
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
  panel.addEventListener("toggle", onFold);
  byId("conditions").addEventListener("toggle", ({ target }) => target.open || keepConditions());
  for (const type of ["click", "input"]) {
    document.addEventListener(type, ({ target }) => panel.contains(target) || keepConditions());
  }
}
