// Ties the entry page together: every change goes to the device first, and is then drawn and sent.
//
// Keep to what Safari on iOS 14.5 has: no Array.at, findLast, AbortSignal.timeout or event.submitter.
import { currentUser, isMine } from "./account.js";
import { byId, showAlert } from "./dom.js";
import { readyForFish, showFish, startFish, suggestTag } from "./fish.js";
import { refreshKit, storedKit } from "./kit.js";
import { knownFish } from "./known.js";
import { noteLast, showLast } from "./last.js";
import { askToKeepPage, askToKeepRecords } from "./offline.js";
import { holdingStill, showOutbox } from "./outbox.js";
import { isSamePlace, periodNumber, withoutPlace } from "./places.js";
import { positionTrouble } from "./position.js";
import { isRefused, isUnsent, newRecord, NO_FISH, redone, undone } from "./records.js";
import { exportSheet } from "./sheet.js";
import { canTakeOver, showStatus } from "./status.js";
import { addRecord, allRecords, changeRecords } from "./storage.js";
import { currentSurvey, endYesterdaysSurvey, listenToSurvey, resumeSurvey, showSurvey } from "./survey.js";
import { send } from "./sync.js";
import { ignoreBounces } from "./taps.js";

const { season, api } = document.body.dataset;
const RETRY_MS = 5_000;
const REFRESH_MS = 120_000;

let kit;
let records = []; // this season's
let elsewhere = []; // other seasons' that are not sent yet
let trouble = ""; // what stopped the last sync: see server.js
let isSyncing = false;
let nextSync = null;

// Drawing

function draw() {
  const place = currentSurvey();
  const period = place && periodNumber(kit, place);
  const view = { kit, records, elsewhere, trouble, place, period, user: currentUser(), fish: knownFish(kit, records) };
  holdingStill(() => {
    showSurvey(view);
    showFish(view);
    showLast(view, { undo, redo });
    showStatus(view);
    showOutbox(view, { undo, redo, move });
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
  if (trouble || records.some(isDue)) sync(Boolean(trouble));
}

// What the crew does

// Resolves to whether the record is on the device. A quiet save leaves the top bar as it is.
async function save(fields, { draft, quietly = false } = {}) {
  const lacksPosition = fields.action !== NO_FISH && Boolean(positionTrouble());
  try {
    const order = await addRecord(newRecord({ season, api, fields, draft, user: currentUser() }));
    if (!quietly) noteLast(order, { lacksPosition });
  } catch (error) {
    showAlert(`NOT SAVED: this device's storage failed (${error?.name}). Write this on paper.`);
    return false;
  }
  showAlert("");
  navigator.vibrate?.(40);
  await readAndDraw().catch(showStorageFailure);
  sync();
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

function redo(record) {
  change([record], (now) => {
    noteLast(now.order);
    return redone(now);
  });
}

// Moves every refused record of a mistaken date or reach. The server kept none of them.
function move(mistaken) {
  const survey = currentSurvey();
  if (!survey) return showAlert("Choose the right survey first, and then move the records to it.");
  const alike = records.filter((record) => isRefused(record) && isSamePlace(record.fields, mistaken.fields));
  change(alike, ({ fields }) => ({ fields: { ...withoutPlace(fields), ...survey }, state: "waiting", problems: [] }));
}

// For fish that were entered before the last person's sign-in was replaced.
function takeOver() {
  const user = currentUser();
  change(records.filter((record) => canTakeOver(record, user)), () => ({ user }));
}

function surveyChosen() {
  draw();
  readyForFish();
}

// Starting

function listen() {
  byId("send").onclick = () => sync(true);
  byId("export").onclick = () => exportSheet(season, records);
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
  await readAndDraw();
  listenToSurvey({ save, draw, chosen: surveyChosen });
  startFish((fields, draft) => save({ ...currentSurvey(), ...fields }, { draft }));
  listen();
  askToKeepRecords().then(draw);
  await sync(true);
  suggestTag(); // the kit on the device may have been a week old
  document.body.dataset.ready = "yes";
}

byId("loading").hidden = true;
ignoreBounces();
askToKeepPage();
start().catch((error) => showAlert(`This browser cannot store fish on the device (${error?.name}). Use paper, or another browser.`));
