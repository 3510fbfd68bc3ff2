// The device's GPS position, while the crew asks for it.
import { byId } from "./dom.js";

const STALE_MS = 60_000;

let position = null;
let watch = null;

export function currentPosition() {
  const isRecent = position && Date.now() - position.timestamp < STALE_MS;
  return isRecent ? { latitude: position.coords.latitude, longitude: position.coords.longitude } : {};
}

function report(found, text) {
  position = found;
  byId("fix").textContent = text;
}

byId("gps").addEventListener("change", ({ target }) => {
  navigator.geolocation.clearWatch(watch);
  report(null, target.checked ? "(looking)" : "");
  if (!target.checked) return;
  const found = (fix) => report(fix, `(within ${Math.round(fix.coords.accuracy)} m)`);
  watch = navigator.geolocation.watchPosition(found, () => report(null, "(no position)"), { enableHighAccuracy: true });
});
