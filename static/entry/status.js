// Whether the day's work is safe: the badge in the corner, and the notices that explain it.
import { isMine } from "./account.js";
import { clockWarning } from "./clock.js";
import { hasTypedConditions } from "./conditions.js";
import { byId, say, setText } from "./dom.js";
import { mayBeCleared } from "./offline.js";
import { countPhotos } from "./photos.js";
import { isRefused, isUnsent } from "./records.js";
import { plural } from "./words.js";

const BADGE_LEADS = { offline: "Offline · ", "signed-out": "Signed out · " };
const TROUBLES = {
  offline: "There is no connection. The records are kept on this device, and will be sent when there is one.",
  "signed-out": "Your sign-in has expired. The records are kept on this device, and will be sent once you sign in.",
  forbidden: "The server will not take the records from this account. Sign in again, or export them for the biologist.",
  server: "The server is not answering properly. The records are kept on this device, and will be sent again.",
};

// Only whoever sent a record can undo or correct it, so that cannot change hands.
export const canTakeOver = (record, user) => isUnsent(record) && !isMine(record, user) && !record.wasSaved;

// With signal, a record is unsent for only a moment, and a warning would flash at every fish.
const isHeldUp = (record, { trouble, user }) => Boolean(trouble) || isRefused(record) || !isMine(record, user);

// What is not on the server yet, or "".
function whatIsLeft(unsent, photos) {
  if (unsent.length) return `${unsent.length} waiting${photos.waiting ? `, ${plural(photos.waiting, "photo")}` : ""}`;
  if (hasTypedConditions()) return "Conditions unsaved";
  if (!photos.areKnown) return "Photos not checked";
  return photos.waiting ? `${plural(photos.waiting, "photo")} waiting` : "";
}

function showBadge(unsent, photos, trouble) {
  const left = whatIsLeft(unsent, photos);
  setText(byId("status"), (BADGE_LEADS[trouble] ?? "") + (left || "All sent"));
  const colour = left ? "waiting" : "saved";
  byId("status").className = `badge ${unsent.some(isRefused) || photos.refused ? "refused" : colour}`;
}

function whyWaiting(unsent, photos, { trouble, elsewhere, user }) {
  const mine = unsent.filter((record) => isMine(record, user));
  const refused = mine.filter(isRefused).length;
  const sentences = [
    !whatIsLeft(unsent, photos) && !elsewhere.length && !photos.elsewhere && "Everything from this device is on the server.",
    hasTypedConditions() && "The conditions that you typed are not saved yet. Tap Enter fish.",
    mine.length > 0 && (TROUBLES[trouble] ?? (!refused && "Sending…")),
    refused > 0 && `The server did not accept ${refused}, for the reasons below. They stay here, and are tried again.`,
    elsewhere.length > 0 && `${elsewhere.length} more are waiting in other seasons.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function showOtherPeoples(unsent, user) {
  const theirs = unsent.filter((record) => !isMine(record, user));
  const names = [...new Set(theirs.map((record) => record.user))].join(" and ");
  byId("others").hidden = !theirs.length;
  setText(byId("others-text"), `Waiting for ${names} to sign in on this device: ${plural(theirs.length, "record")} that they entered.`);
  byId("take-over").hidden = !theirs.some((record) => canTakeOver(record, user));
  setText(byId("take-over"), `They are mine: send as ${user}`);
}

// `elsewhere` holds the unsent records of other seasons.
export function showStatus(view) {
  const { kit, records, elsewhere, trouble, user } = view;
  const unsent = records.filter(isUnsent);
  const photos = countPhotos();
  showBadge(unsent, photos, trouble);
  setText(byId("why"), whyWaiting(unsent, photos, view));
  showOtherPeoples(unsent, user);
  say("who", user && `New records are entered as ${user}.`);
  say("clock", clockWarning(kit));
  const isAnyHeldUp = [...unsent, ...elsewhere].some((record) => isHeldUp(record, view)) || (photos.waiting > 0 && Boolean(trouble));
  byId("at-risk").hidden = !mayBeCleared() || !isAnyHeldUp;
  byId("sign-in").hidden = !["signed-out", "forbidden"].includes(trouble);
  byId("locked").hidden = !kit.is_locked;
}
