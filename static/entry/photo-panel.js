// The panel that takes, chooses and lists the photographs of one record.
//
// It is opened for a subject, which has:
//   title     the record in words
//   holds     whether a photograph is one of its own
//   owner     gives the `order` or `draft` for a new photograph. With none, none can be added
//   canAdopt  whether a photograph that is not its own is offered to it
import { currentUser, isMine } from "./account.js";
import { all, byId, element, fill, say, setText } from "./dom.js";
import { shrink } from "./photo-shrink.js";
import { addPhoto, changePhoto, isSent, readPhotos, readPicture, recordOf, removePhoto } from "./photo-store.js";
import { newId } from "./records.js";

const { season, api } = document.body.dataset;
const panel = byId("photo-panel");
const MOST_FOR_A_RECORD = Number(panel.dataset.most);

let subject = null;
let opener; // gets the focus back
let changed; // from photos.js
let beingAdded = 0;

export const isBeingAdded = () => beingAdded > 0;

// Adding

// Resolves to why the file was not attached, or to "".
async function attach(file, owner, holds) {
  const shrunk = await shrink(file).catch(() => null);
  if (!shrunk) {
    const isHeic = /\.hei[cf]$/i.test(file.name) || /hei[cf]/.test(file.type);
    return isHeic ? "this browser cannot read HEIC. Set the camera to save JPEG." : "it is not a photograph that this browser can read.";
  }
  try {
    if ((await readPhotos()).filter(holds).length >= MOST_FOR_A_RECORD) return `a record can have at most ${MOST_FOR_A_RECORD}.`;
    await addPhoto({ id: newId(), season, api, user: currentUser(), at: Date.now(), refusal: "", thumbnail: shrunk.thumbnail, ...owner }, shrunk.picture);
    return "";
  } catch (error) {
    const cause = error?.name === "QuotaExceededError" ? "is too full" : `failed (${error?.name})`;
    return `this device's storage ${cause}. Use the camera's own app, and attach it later. You can go on entering records.`;
  }
}

async function onChosen({ target }) {
  const files = [...target.files];
  if (!files.length || !subject?.owner) return;
  const { title, holds } = subject;
  const owner = subject.owner();
  const failures = [];
  say("photo-error", "");
  beingAdded += 1;
  changed();
  for (const file of files) {
    const failure = await attach(file, owner, holds);
    if (failure) failures.push(`NOT ATTACHED: ${file.name}: ${failure}`);
  }
  target.value = ""; // so that the same file can be chosen again
  beingAdded -= 1;
  if (failures.length) {
    if (!subject) openPanel({ title, holds, owner: () => owner }); // the crew has moved on, and must still hear
    say("photo-error", failures.join(" "));
  }
  changed();
}

// What can be done with one

async function saveOut(photo) {
  const file = new Blob([await readPicture(photo)], { type: "image/jpeg" });
  element("a", { href: URL.createObjectURL(file), download: `${season}-${photo.id}.jpg` }).click();
}

async function drop(photo) {
  if (confirm("Drop this photograph? It cannot be brought back.")) await removePhoto(photo);
}

const tryAgain = (photo) => changePhoto(photo, { refusal: "" });
const adopt = (photo) => changePhoto(photo, subject.owner());

function button(text, act, photo) {
  const onclick = () => act(photo).catch((error) => say("photo-error", `This device's storage failed (${error?.name}).`)).then(changed);
  return element("button", { type: "button", onclick }, text);
}

// Drawing

function stateOf(photo, { records, user }) {
  if (isSent(photo, records)) return { badge: "saved", text: "Sent", note: "" };
  if (photo.refusal) return { badge: "refused", text: "Not accepted", note: photo.refusal };
  if (!photo.recordId && !recordOf(photo, records)) return { badge: "waiting", text: "Kept", note: "It goes once its record is saved." };
  return { badge: "waiting", text: "Waiting", note: isMine(photo, user) ? "" : `Taken by ${photo.user}.` };
}

function row(photo, view, actions, { badge, text, note } = stateOf(photo, view)) {
  const time = new Date(photo.at).toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
  const words = element("p", {}, element("span", { className: `badge ${badge}` }, text), ` ${note}`);
  return element(
    "li",
    { id: `photo-${photo.id}` },
    element("img", { src: photo.thumbnail, alt: `Photograph of ${time}` }),
    element("div", {}, words, element("div", { className: "actions" }, ...actions.filter(Boolean))),
  );
}

function ownRow(photo, view) {
  const isWaiting = !isSent(photo, view.records);
  return row(photo, view, [
    photo.refusal && button("Try again", tryAgain, photo),
    !photo.sentFor && button("Save a copy", saveOut, photo),
    isWaiting && button("Drop", drop, photo),
  ]);
}

function offeredRow(photo, view) {
  const state = { badge: "refused", text: "Not attached", note: "It was taken for a record that is not saved." };
  return row(photo, view, [button("Use for this record", adopt, photo)], state);
}

export function showPanel(view, photos) {
  if (!subject) return;
  const own = photos.filter(subject.holds);
  const offered = subject.canAdopt && own.length < MOST_FOR_A_RECORD ? photos.filter(subject.canAdopt) : [];
  fill(byId("photo-list"), [...own.map((photo) => ownRow(photo, view)), ...offered.map((photo) => offeredRow(photo, view))]);
  setText(byId("photo-progress"), isBeingAdded() ? "Storing the photograph…" : "");
}

// Opening and closing

function setOpen(isOpen) {
  panel.hidden = !isOpen;
  for (const part of all("body > :is(header, main)")) part.inert = isOpen;
}

export function openPanel(wanted) {
  subject = wanted;
  opener = document.activeElement;
  setText(byId("photo-subject"), subject.title);
  byId("photo-sources").hidden = !subject.owner;
  fill(byId("photo-list"), []);
  say("photo-error", "");
  setOpen(true);
  byId("close-photos").focus();
  changed();
}

function closePanel() {
  subject = null;
  setOpen(false);
  if (opener?.matches("a, button")) opener.focus({ preventScroll: true });
}

// `onChange` is called whenever the stored photographs, or the panel's subject, may have changed.
export function startPanel(onChange) {
  changed = onChange;
  for (const source of ["camera", "gallery"]) {
    byId(`photo-${source}`).onchange = onChosen;
    byId(`use-${source}`).onclick = () => byId(`photo-${source}`).click();
  }
  byId("close-photos").onclick = closePanel;
  addEventListener("keydown", ({ key }) => key === "Escape" && subject && closePanel());
}
