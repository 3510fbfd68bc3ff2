// The device's GPS position, while the crew asks for it.
import { byId, setText } from "./dom.js";
import { recall, remember } from "./memory.js";
import { distanceInWords } from "./units.js";

const RENEW_MS = 20_000;
const STALE_MS = 60_000; // by then the boat is somewhere else
const LOOK_EVERY_MS = 5_000;
const PERMISSION_DENIED = 1;

const box = byId("gps");
let fix = null; // the last coordinates, and when they came
let isDenied = false;
let watch = null;
let watchedAt = 0;
const listeners = [];

const ageOf = (time) => Math.abs(Date.now() - time);
const hasFix = () => box.checked && fix !== null && ageOf(fix.at) < STALE_MS;

export const wantsPosition = () => box.checked;
export const currentPosition = () => (hasFix() ? { latitude: fix.coords.latitude, longitude: fix.coords.longitude } : {});

export const onPosition = (listener) => listeners.push(listener);

// Why the next of the `things` would have no position though the box is ticked, or "".
export function positionTrouble(things = "fish") {
  if (!box.checked || hasFix()) return "";
  const cause = fix ? "The GPS fix is over a minute old" : "There is no GPS fix yet";
  return `${isDenied ? "This page is not allowed to use GPS" : cause}, so ${things} are saved with no position.`;
}

export function describeFix() {
  const lacking = fix || isDenied ? "(no position)" : "(looking)";
  const state = hasFix() ? `(within ${distanceInWords(fix.coords.accuracy)})` : lacking;
  return box.checked ? state : "";
}

function show() {
  setText(byId("fix"), describeFix());
  for (const listener of listeners) listener();
}

function found({ coords }) {
  fix = { coords, at: Date.now() };
  isDenied = false;
  show();
}

function failed({ code }) {
  isDenied = code === PERMISSION_DENIED;
  show();
}

function watchAfresh() {
  if (watch !== null) navigator.geolocation.clearWatch(watch);
  watchedAt = Date.now();
  watch = box.checked ? navigator.geolocation.watchPosition(found, failed, { enableHighAccuracy: true }) : null;
}

// A phone that lies still, or has slept, stops reporting. A new watch asks it again.
function renew() {
  if (!box.checked) return;
  if (!isDenied && ageOf(Math.max(fix?.at ?? 0, watchedAt)) > RENEW_MS) watchAfresh();
  show();
}

// One choice holds for fish and redds alike.
export function wantPosition(isWanted) {
  box.checked = isWanted;
  remember("gps", isWanted);
  fix = null;
  watchAfresh();
  show();
}

export function startPosition() {
  box.checked = Boolean(recall("gps"));
  box.addEventListener("change", () => wantPosition(box.checked));
  document.addEventListener("visibilitychange", renew);
  setInterval(renew, LOOK_EVERY_MS);
  watchAfresh();
  show();
}
