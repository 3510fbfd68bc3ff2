// Today's date, and whether the device's clock can be trusted for it.
// A kit holds `askedAt` by the device's clock, and `serverTime` by the server's.
import { plural } from "./words.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const RECENT_MS = 5 * MINUTE;
const MOST_DAYS_UNCHECKED = 8; // surveys are weekly

function dateAt(time) {
  return new Date(time - new Date(time).getTimezoneOffset() * MINUTE).toISOString().slice(0, 10);
}

export const deviceDate = () => dateAt(Date.now());

// How far the device was ahead of the server when they last spoke.
const leadOf = (kit) => (kit.serverTime ? kit.askedAt - kit.serverTime : 0);
const spokeRecently = (kit) => Math.abs(Date.now() - kit.askedAt) < RECENT_MS;

// An old comparison corrects nothing, since the clock may have been put right since.
export function today(kit) {
  const lead = leadOf(kit);
  return spokeRecently(kit) && Math.abs(lead) > RECENT_MS ? dateAt(Date.now() - lead) : deviceDate();
}

function describeLead(lead) {
  const size = Math.abs(lead);
  const [name, unit] = Object.entries({ day: DAY, hour: HOUR, minute: MINUTE }).find(([, each]) => size >= 0.98 * each);
  return `${plural(Math.round(size / unit), name)} ${lead > 0 ? "fast" : "slow"}`;
}

// What to tell the crew, or "".
export function clockWarning(kit) {
  const lead = leadOf(kit);
  const sinceContact = Date.now() - kit.askedAt;
  const isWrong = Math.abs(lead) > HOUR || today(kit) !== deviceDate();
  if (isWrong && spokeRecently(kit)) {
    return `This device's clock is ${describeLead(lead)}. Today is ${today(kit)}: check the survey's date.`;
  }
  if (isWrong) return `This device's clock was ${describeLead(lead)} when it last had signal. Check the survey's date.`;
  if (sinceContact < -HOUR) return "This device's clock has gone back since it last had signal. Check the survey's date.";
  if (sinceContact > MOST_DAYS_UNCHECKED * DAY) {
    return `By its own clock, this device last had signal ${Math.floor(sinceContact / DAY)} days ago. Check the survey's date.`;
  }
  return "";
}
