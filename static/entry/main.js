// Ties the entry page together: every change goes to the device first, and is then drawn and sent.
//
// Keep to what Safari on iOS 14.5 has: no Array.at, findLast, AbortSignal.timeout or event.submitter.
import { currentUser, isMine } from "./account.js";
import { beginCorrection, correctionInHand, isCorrecting, showCorrection, startCorrecting } from "./correcting.js";
import { countInHand, showCounter, startCounter } from "./counter.js";
import { showDay, startDay } from "./day.js";
import { byId, showAlert } from "./dom.js";
import { fishInHand, readyForFish, showFish, startFish, suggestTag } from "./fish.js";
import { isCarcass, kindName, kindOf, rivalOf } from "./kinds.js";
import { refreshKit, storedKit } from "./kit.js";
import { knownFish } from "./known.js";
import { noteDone, noteLast, showLast } from "./last.js";
import { showMove, startMoving } from "./moving.js";
import { askToKeepPage, askToKeepRecords } from "./offline.js";
import { holdingStill, showOutbox } from "./outbox.js";
import { startPad } from "./pad.js";
import { sendWaitingPhotos, showPhotos, startPhotos } from "./photos.js";
import { isSamePlace, periodNumber, withoutPlace } from "./places.js";
import { onPosition, positionTrouble, startPosition } from "./position.js";
import { corrected, counts, exported, isRefused, isUnsent, newRecord, NO_FISH, redone, turnOf, undone, withChanges } from "./records.js";
import { reddInHand, showRedd, startRedd, updateRedd } from "./redd.js";
import { exportable, exportSheet, showExports } from "./sheet.js";
import { canTakeOver, showStatus } from "./status.js";
import { addRecord, allRecords, changeRecords } from "./storage.js";
import { currentSurvey, endYesterdaysSurvey, followMove, goToReach, listenToSurvey, resumeSurvey, showSurvey, whereRecordsGo } from "./survey.js";
import { send } from "./sync.js";
import { ignoreBounces } from "./taps.js";
import { settleUnits } from "./units.js";
import { describePlace, describeRecord, plural } from "./words.js";
import { currentKind } from "./work.js";

const { season, api } = document.body.dataset;
const RETRY_MS = 5_000;
const PAUSE_MS = 1_500; // a count is sent when the taps stop, so that its history is not one line a tap
const REFRESH_MS = 120_000;

let kit;
let records = []; // this season's
let elsewhere = []; // other seasons' that are not sent yet
let trouble = ""; // what stopped the last sync: see server.js
let isSyncing = false;
let nextSync = null;
let pause = null;

// Drawing

// Every part is drawn from one `view`. Its `place` is the survey under way, `kind` the work in hand,
// and `where` the fields that a new record starts with. `isReady` says that its form may be shown.
function draw() {
  settleUnits(kit);
  const place = currentSurvey();
  const period = place && periodNumber(kit, place);
  const view = { kit, records, elsewhere, trouble, place, period, user: currentUser(), fish: knownFish(kit, records) };
  Object.assign(view, { kind: currentKind(kit), where: whereRecordsGo(kit) });
  holdingStill(() => {
    view.isReady = showSurvey(view) && !isCorrecting(view);
    document.body.classList.toggle("correcting", isCorrecting(view));
    for (const show of [showFish, showRedd, showCounter, showCorrection, showDay, showMove, showPhotos, showStatus]) show(view);
    showLast(view, { undo, redo, retrace });
    showExports(view, exportKind);
    showOutbox(view, { undo, redo, move: moveRefused, correct: beginCorrection });
  });
}

async function readAndDraw() {
  const stored = await allRecords();
  records = stored.filter((record) => record.season === season);
  elsewhere = stored.filter((record) => record.season !== season && isUnsent(record));
  draw();
}

function showStorageFailure(error) {
  showAlert(`This device's storage failed (${error?.name}). Reload the page, and check the outbox.`);
}

// Sending

// A thorough sync also tries refused records again, and fetches a new kit.
async function syncOnce(isThorough) {
  trouble = await send(season, isThorough, readAndDraw);
  if (isThorough && !trouble) {
    trouble = await refreshKit(season, api);
    kit = (await storedKit(season)) ?? kit;
    askToKeepPage();
  }
  await readAndDraw();
  if (trouble !== "offline") sendWaitingPhotos();
}

// One runs at a time. A call that comes meanwhile makes it go round again.
async function sync(isThorough = false) {
  nextSync = { isThorough: isThorough || nextSync?.isThorough };
  if (isSyncing) return;
  isSyncing = true;
  while (nextSync) {
    const wanted = nextSync;
    nextSync = null;
    await syncOnce(wanted.isThorough).catch(showStorageFailure);
  }
  isSyncing = false;
}

function retry() {
  const user = currentUser();
  const isDue = (record) => isUnsent(record) && !isRefused(record) && isMine(record, user);
  if (pause !== null) return;
  if (trouble || records.some(isDue)) sync(Boolean(trouble));
}

function syncAfterPause() {
  clearTimeout(pause);
  pause = setTimeout(() => {
    pause = null;
    sync();
  }, PAUSE_MS);
}

// What the crew does

function sayNotSaved(error) {
  showAlert(`NOT SAVED: this device's storage failed (${error?.name}). Write this on paper.`);
  return false;
}

async function showSaved(isCounting) {
  showAlert("");
  navigator.vibrate?.(40);
  await readAndDraw().catch(showStorageFailure);
  if (isCounting) syncAfterPause();
  else sync();
  return true;
}

// Resolves to whether the record is on the device. A quiet save leaves the top bar as it is.
async function save(fields, { draft = undefined, quietly = false } = {}) {
  const isCounting = kindOf(kit, fields).form === "counter";
  const lacksPosition = fields.action !== NO_FISH && !isCounting && Boolean(positionTrouble());
  try {
    const order = await addRecord(newRecord({ season, api, fields, draft, user: currentUser() }));
    if (!quietly) noteLast(order, { lacksPosition });
  } catch (error) {
    return sayNotSaved(error);
  }
  return showSaved(isCounting);
}

// A change is sent after all that came before it, which may have freed its tag or its reach.
const lastInQueue = () => ({ turn: Math.max(...records.map(turnOf)) + 1e-6 });

// `fieldsFrom` is given the record's fields as they are stored. Resolves as `save` does.
async function correct(record, fieldsFrom, { isCounting = false } = {}) {
  let step;
  try {
    await changeRecords([record], (now) => {
      step = { before: now.fields, after: fieldsFrom(now.fields), isCounting };
      return { ...corrected(now, step.after), ...(isCounting ? {} : lastInQueue()) };
    });
  } catch (error) {
    return sayNotSaved(error);
  }
  noteLast(record.order, { step });
  await showSaved(isCounting);
  suggestTag();
  return true;
}

async function change(chosen, changesOf) {
  try {
    await changeRecords(chosen, changesOf);
    await readAndDraw();
  } catch (error) {
    showStorageFailure(error);
  }
  holdingStill(suggestTag);
  sync();
}

function undo(record) {
  change([record], (now) => {
    noteLast(now.order, { wasUndo: true });
    return undone(now);
  });
}

// One key has one record, or the second would clash with the first.
function isTaken(fields, order) {
  const rival = rivalOf(kit, records.filter(counts), fields, order);
  if (rival) showAlert(`This device has “${describeRecord(kit, rival.fields)}” there already. Correct or undo that one.`);
  return Boolean(rival);
}

function redo(record) {
  if (isTaken(record.fields, record.order)) return;
  change([record], (now) => {
    noteLast(now.order);
    return { ...redone(now), ...(isCarcass(now.fields) ? {} : lastInQueue()) };
  });
}

// Undoes or redoes one correction, such as the last tap on a counter.
function retrace(record, step, wasUndo) {
  change([record], (now) => {
    noteLast(now.order, { step, wasUndo });
    return corrected(now, wasUndo ? step.before : step.after);
  });
}

// The records share a turn, and so keep their order.
function moveRecords(chosen, fieldsFrom, to) {
  const turn = lastInQueue();
  return change(chosen, (now) => {
    noteDone(`Moved: ${plural(chosen.filter(counts).length, "record")}, to ${describePlace(to)}`);
    return { ...corrected(now, fieldsFrom(now.fields)), ...turn };
  });
}

async function moveSurvey(chosen, fieldsFrom, from, to) {
  await moveRecords(chosen, fieldsFrom, to);
  followMove(from, to, chosen.map(({ fields }) => kindName(fields)));
}

// Moves every refused record of a mistaken date or reach.
function moveRefused(mistaken) {
  const survey = currentSurvey();
  if (!survey) return showAlert("Choose the right survey first, and then move the records to it.");
  const { date, reach } = survey;
  const fieldsFrom = (fields) => (isCarcass(fields) ? { ...withoutPlace(fields), ...survey } : withChanges(fields, { date, reach }));
  const alike = records.filter((record) => isRefused(record) && isMine(record, currentUser()) && isSamePlace(record.fields, mistaken.fields));
  if (!alike.some(({ fields, order }) => isTaken(fieldsFrom(fields), order))) moveRecords(alike, fieldsFrom, survey);
}

function exportKind(kind) {
  const chosen = exportable(kind, records);
  exportSheet(season, kind, chosen, records);
  change(chosen, (now, index) => exported({ ...now, fields: chosen[index].fields, revision: chosen[index].revision }));
}

// For fish that were entered before the last person's sign-in was replaced.
function takeOver() {
  const user = currentUser();
  change(records.filter((record) => canTakeOver(record, user)), () => ({ user }));
}

// The record or draft of the form in view. With `begin`, a form that has neither starts a draft.
function inHand(begin) {
  const ofForm = { correction: correctionInHand, fish: fishInHand, redd: reddInHand, counter: countInHand };
  return Object.entries(ofForm).find(([id]) => !byId(id).hidden)?.[1](begin);
}

function surveyChosen() {
  draw();
  readyForFish();
}

// Starting

function listen() {
  byId("send").onclick = () => sync(true);
  byId("take-over").onclick = takeOver;
  setInterval(retry, RETRY_MS);
  setInterval(endYesterdaysSurvey, RETRY_MS);
  setInterval(() => sync(true), REFRESH_MS);
  addEventListener("online", () => sync(true));
  // A page that Back brings out of the browser's memory may hold a fish that has since been saved.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  document.addEventListener("visibilitychange", () => {
    endYesterdaysSurvey();
    if (!document.hidden) sync(true);
  });
}

async function start() {
  if (!(await storedKit(season))) await refreshKit(season, api);
  kit = await storedKit(season);
  if (!kit) return showAlert("Open this page once with a connection, so that the device can learn the season.");
  await resumeSurvey(kit);
  startPhotos({ redraw: draw, inHand });
  await readAndDraw();
  listenToSurvey({ save, draw, chosen: surveyChosen });
  startFish((fields, draft) => save({ ...currentSurvey(), ...fields }, { draft }));
  startRedd((fields, draft) => save(fields, { draft }));
  startCounter({ save, correct, undo, goToReach });
  startCorrecting({ correct, draw });
  startDay();
  startMoving({ move: moveSurvey });
  onPosition(updateRedd);
  startPosition();
  listen();
  askToKeepRecords().then(draw);
  await sync(true);
  suggestTag(); // the kit on the device may have been a week old
  document.body.dataset.ready = "yes";
}

byId("loading").hidden = true;
ignoreBounces();
startPad();
askToKeepPage();
start().catch((error) => showAlert(`This browser cannot store fish on the device (${error?.name}). Use paper, or another browser.`));
