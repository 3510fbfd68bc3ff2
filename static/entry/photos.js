// Photographs on the entry page: each record's Photo button, and what the outbox says of them.
import { isMine } from "./account.js";
import { byId, element, say, setText } from "./dom.js";
import { isBeingAdded, openPanel, showPanel, startPanel } from "./photo-panel.js";
import { arePhotosKnown, changePhoto, isSent, knownPhotos, photosOf, readPhotos, recordOf } from "./photo-store.js";
import { photoTrouble, sendPhotos } from "./photo-sync.js";
import { newId } from "./records.js";
import { plural } from "./words.js";

const { season } = document.body.dataset;
const TROUBLES = {
  offline: "There is no connection, or it is too weak for them.",
  "signed-out": "Sign in again to send them.",
  forbidden: "The server will not take them from this account.",
  "other-user": "Someone else has signed in. Reload the page.",
  "disk-full": "The server's disk is full. Tell your administrator.",
  server: "The server is not answering properly.",
};

let view; // records, elsewhere and user, from main.js
let redraw;
let inHand;
let held; // the record or draft in hand, when the page was last drawn

const ofSeason = () => knownPhotos().filter((photo) => photo.season === season);
const waitingOf = (photos, records) => photos.filter((photo) => !isSent(photo, records));
const hasNoRecord = (photo) => !photo.recordId && !recordOf(photo, view.records);
const isAnothers = (photo) => !isMine(photo, view.user) && !isSent(photo, view.records);

function isInHand(photo) {
  const { order, id } = held ?? {};
  return order ? recordOf(photo, view.records)?.order === order : hasNoRecord(photo) && photo.draft === id;
}

// Its record was cleared, or was put by to enter another.
const isLoose = (photo) => hasNoRecord(photo) && !isInHand(photo);

export const sendWaitingPhotos = () => sendPhotos(() => view && redraw());

// For the badge in the corner. `elsewhere` is how many wait in other seasons.
export function countPhotos() {
  const waiting = waitingOf(ofSeason(), view.records);
  return {
    areKnown: arePhotosKnown(),
    waiting: waiting.length + Number(isBeingAdded()),
    refused: waiting.filter(({ refusal }) => refusal).length,
    elsewhere: waitingOf(knownPhotos(), view.elsewhere).filter((photo) => photo.season !== season).length,
  };
}

function labelFor(photos, records) {
  const waiting = waitingOf(photos, records);
  if (waiting.some(({ refusal }) => refusal)) return "Photo not accepted";
  return photos.length ? `${plural(photos.length, "photo")} ${waiting.length ? "waiting" : "sent"}` : "Photo";
}

// For a row of the outbox. It names the record by its key, since the row may outlast this drawing.
export function photoLink(record, description) {
  const { order } = record;
  const holds = (photo) => recordOf(photo, view.records)?.order === order;
  const onclick = (event) => {
    event.preventDefault();
    openPanel({ title: description, holds, owner: () => ({ order }) });
  };
  return element("a", { href: "#photo-panel", className: "button photo-link", onclick }, labelFor(photosOf(record), view.records));
}

// The form may have closed while the camera was open. Its photograph is then kept with no record.
function ownerInHand() {
  held = inHand(true);
  const { order, id } = held ?? { id: newId() };
  return order ? { order } : { draft: id };
}

const IN_HAND = { title: "For the record in hand", holds: isInHand, owner: ownerInHand, canAdopt: isLoose };

function showPhotosInHand() {
  if (!view) return;
  held = inHand(false);
  const attached = ofSeason().filter(isInHand).length;
  setText(byId("photo-in-hand"), attached ? `${plural(attached, "photo")} attached` : "Photo");
  const loose = ofSeason().filter(isLoose).length;
  byId("loose-photos").hidden = !loose;
  setText(byId("loose-photos-text"), `${plural(loose, "photograph")} cannot be sent, since no record has been saved for ${loose === 1 ? "it" : "them"}.`);
}

function whyWaiting() {
  if (photoTrouble() === "storage") return "This device's photographs cannot be read just now. Its records are not affected.";
  const waiting = waitingOf(ofSeason(), view.records).filter((photo) => !hasNoRecord(photo) && !isAnothers(photo));
  const refused = waiting.filter(({ refusal }) => refusal).length;
  const { elsewhere } = countPhotos();
  const sentences = [
    waiting.length > refused && `${plural(waiting.length - refused, "photograph")} kept on this device, to be sent after the records.`,
    waiting.length > refused && TROUBLES[photoTrouble()],
    refused > 0 && `The server did not accept ${plural(refused, "photograph")}. Tap Photo not accepted, below, for the reason.`,
    elsewhere > 0 && `Waiting in other seasons: ${plural(elsewhere, "photograph")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function showOtherPeoples() {
  const theirs = ofSeason().filter(isAnothers);
  const names = [...new Set(theirs.map(({ user }) => user))].join(" and ");
  byId("others-photos").hidden = !theirs.length;
  setText(byId("others-photos-text"), `Waiting for ${names} to sign in on this device: ${plural(theirs.length, "photograph")} that they took.`);
  setText(byId("take-over-photos"), `I took them: send as ${view.user}`);
}

async function takeOver() {
  for (const photo of ofSeason().filter(isAnothers)) await changePhoto(photo, { user: view.user });
  sendWaitingPhotos();
}

export function showPhotos(next) {
  view = next;
  showPhotosInHand();
  say("why-photos", whyWaiting());
  showOtherPeoples();
  showPanel(view, ofSeason());
}

// `given` has `redraw` and `inHand`, from main.js.
export function startPhotos(given) {
  ({ redraw, inHand } = given);
  startPanel(async () => {
    await readPhotos().catch(() => {}); // sending says so
    redraw();
    sendWaitingPhotos();
  });
  byId("photo-in-hand").onclick = () => openPanel(IN_HAND);
  // A form changes its draft without drawing the whole page.
  for (const type of ["click", "input", "keyup"]) document.addEventListener(type, showPhotosInHand);
  byId("see-loose-photos").onclick = () => openPanel({ title: "With no record", holds: isLoose });
  byId("take-over-photos").onclick = takeOver;
  readPhotos().then(() => view && redraw(), sendWaitingPhotos);
}
