// Ties the entry page together: every change goes to the device first, and is then drawn and sent.
import { knownFish } from "./checks.js";
import { byId, showAlert } from "./dom.js";
import * as fishForm from "./fish.js";
import * as outbox from "./outbox.js";
import * as storage from "./storage.js";
import * as surveyForm from "./survey.js";
import { refreshKit, send } from "./sync.js";

const { season, api, worker } = document.body.dataset;
const RETRY_MS = 5_000;
const REFRESH_MS = 120_000;

let kit, survey, surveySetOn, lastSaved, syncing, again;
let records = [];
let trouble = "";

async function draw() {
  const all = await storage.allRecords();
  records = all.filter((record) => record.season === season);
  const place = survey && surveyForm.placeOf(survey);
  fishForm.show({ kit, records, place, fish: knownFish(kit, records), period: survey && surveyForm.periodNumber(kit, survey) });
  outbox.show(kit, records, all.filter((record) => record.season !== season && storage.isUnsent(record)).length, trouble, { undo, move });
  const last = records.find((record) => record.order === lastSaved);
  byId("last").textContent = last ? `${storage.counts(last) ? "Saved" : "Undone"}: ${outbox.describe(kit, last.fields)}` : "";
  byId("undo").hidden = !last || !outbox.canUndo(last);
  byId("last").className = last && !storage.counts(last) ? "undone" : "";
  byId("locked").hidden = !kit.is_locked;
}

async function sync(thorough = false) {
  again = { thorough: thorough || again?.thorough };
  if (syncing) return;
  syncing = true;
  try {
    while (again) {
      ({ thorough } = again);
      again = null;
      trouble = await send(season, thorough, draw);
      if (thorough && !trouble && !(trouble = await refreshKit(season, api))) await loadKit();
      await draw();
    }
  } finally {
    syncing = false;
  }
}

async function loadKit() {
  kit = await storage.readNote(`kit:${season}`);
  if (kit) surveyForm.offerChoices(kit);
}

async function save(fields) {
  try {
    lastSaved = await storage.addRecord(season, api, fields);
  } catch (error) {
    showAlert(`NOT SAVED: this device's storage failed (${error?.name}). Write this fish on paper.`);
    return false;
  }
  showAlert("");
  navigator.vibrate?.(40);
  await draw();
  sync();
  return true;
}

// Even a waiting or refused record may have reached the server, by a lost reply or an exported
// sheet, so the undo is always sent.
async function undo({ order }) {
  await storage.changeRecords([[order, ({ state }) => ({ state: "undoing", wasSaved: state === "saved", problems: [] })]]);
  await draw();
  fishForm.suggestAgain();
  sync();
}

// Moves every refused record of a mistaken date or reach. The server kept none of them.
async function move(mistaken) {
  if (!survey) return;
  const where = (record) => JSON.stringify(surveyForm.placeOf(record.fields));
  const alike = records.filter((record) => record.state === "refused" && where(record) === where(mistaken));
  const moved = ({ fields }) => ({ fields: { ...surveyForm.withoutPlace(fields), ...surveyForm.placeOf(survey) }, state: "waiting", problems: [] });
  await storage.changeRecords(alike.map(({ order }) => [order, moved]));
  await draw();
  sync();
}

async function chooseSurvey(chosen, noFish) {
  const hasNews = Object.keys(surveyForm.withoutPlace(chosen)).length && JSON.stringify(chosen) !== JSON.stringify(survey);
  [survey, surveySetOn] = [chosen, surveyForm.today()];
  await storage.writeNote(`survey:${season}`, { survey, setOn: surveySetOn });
  if (noFish || hasNews) await save({ ...chosen, action: "no fish" }); // a row with no fish still records its survey
  await draw();
  surveyForm.show(kit, survey);
  fishForm.clear();
}

function resumeSurvey(saved) {
  [survey, surveySetOn] = [surveyForm.restore(saved), saved?.setOn];
  surveyForm.show(kit, survey);
}

// An installed page can stay open for days.
function endYesterdaysSurvey() {
  if (survey && surveySetOn !== surveyForm.today()) resumeSurvey({ survey, setOn: surveySetOn });
}

async function keepOffline() {
  navigator.storage?.persist?.();
  if (!navigator.serviceWorker) {
    showAlert("This address is not HTTPS, so the page cannot reopen with no signal. Fish are still kept on the device; do not close it.");
    return;
  }
  navigator.serviceWorker.addEventListener("message", () => (document.body.dataset.offlineReady = "yes"));
  navigator.serviceWorker.register(worker).catch(() => {});
  (await navigator.serviceWorker.ready).active.postMessage(location.pathname);
}

async function start() {
  await loadKit();
  if (!kit) {
    await refreshKit(season, api);
    await loadKit();
  }
  if (!kit) return showAlert("Open this page once with a connection, so that the device can learn the season.");
  resumeSurvey(await storage.readNote(`survey:${season}`));
  surveyForm.onChosen(chooseSurvey);
  fishForm.onSave((fields) => save({ ...surveyForm.placeOf(survey), ...fields }));
  byId("undo").onclick = () => undo({ order: lastSaved });
  byId("send").onclick = () => sync(true);
  byId("export").onclick = () => outbox.exportSheet(season, records);
  await draw();
  fishForm.clear();
  addEventListener("online", () => sync(true));
  setInterval(() => (trouble || records.some(({ state }) => ["waiting", "undoing"].includes(state))) && sync(Boolean(trouble)), RETRY_MS);
  setInterval(() => sync(true), REFRESH_MS);
  setInterval(endYesterdaysSurvey, RETRY_MS);
  document.addEventListener("visibilitychange", () => {
    endYesterdaysSurvey();
    if (!document.hidden) sync(true);
  });
  await sync(true);
  fishForm.suggestAgain(); // the kit on the device may have been a week old
  document.body.dataset.ready = "yes";
}

keepOffline();
start().catch((error) => showAlert(`This browser cannot store fish on the device (${error?.name}). Use paper, or another browser.`));
