// The device's GPS position, while the crew asks for it.
import { byId, setText } from "./dom.js";
import { recall, remember } from "./memory.js";

const RENEW_MS = 20_000;
const STALE_MS = 60_000; // by then the boat is somewhere else
const LOOK_EVERY_MS = 5_000;
const PERMISSION_DENIED = 1;

const box = byId("gps");
let fix = null; // the last coordinates, and when they came
let isDenied = false;
let watch = null;
let watchedAt = 0;
let onChange = () => {};

const ageOf = (time) => Math.abs(Date.now() - time);
const hasFix = () => box.checked && fix !== null && ageOf(fix.at) < STALE_MS;

export const wantsPosition = () => box.checked;
export const currentPosition = () => (hasFix() ? { latitude: fix.coords.latitude, longitude: fix.coords.longitude } : {});

// Why the next fish would have no position though the box is ticked, or "".
export function positionTrouble() {
  if (!box.checked || hasFix()) return "";
  if (isDenied) return "This page is not allowed to use GPS, so fish are saved with no position.";
  return fix ? "The GPS fix is over a minute old, so fish are saved with no position." : "There is no GPS fix yet, so fish are saved with no position.";
}

function show() {
  const lacking = fix || isDenied ? "(no position)" : "(looking)";
  const state = hasFix() ? `(within ${Math.round(fix.coords.accuracy)} m)` : lacking;
  setText(byId("fix"), box.checked ? state : "");
  onChange();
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

export function startPosition(changed) {
  onChange = changed;
  box.checked = Boolean(recall("gps"));
  box.addEventListener("change", () => {
    remember("gps", box.checked);
    fix = null;
    watchAfresh();
    show();
  });
  document.addEventListener("visibilitychange", renew);
  setInterval(renew, LOOK_EVERY_MS);
  watchAfresh();
  show();
}
