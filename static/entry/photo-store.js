// The photographs on this device. They have a database of their own, so that nothing that goes
// wrong with them can touch the records. A photograph is:
//
//   id         the UUID by which the server knows it
//   season     the season's slug, and `api`, the season's address
//   user       who took it
//   order      its record's key on this device, or else `draft`, the id of the draft that it was taken for
//   recordId   its record's id when last seen. A record gets a new one when it is redone
//   sentFor    the record's id for which the server has it, if it has it
//   refusal    why the server did not take it, or ""
//   thumbnail  a data URL
//   at, triedAt  when it was taken, and when sending it last failed
//
// Its picture is kept apart until it is sent, as an ArrayBuffer: Safari can lose a stored Blob.
import { database } from "./database.js";

const ROOM_FOR_RECORDS = 2 * 2 ** 20; // bytes: some thousands of records
const ROOM_KEY = "room for records";
const MOST_RANDOM_BYTES = 65_536; // that a browser gives at once

const transact = database("escapement-photos", (made) => {
  made.createObjectStore("photos", { keyPath: "id" });
  made.createObjectStore("pictures");
});
const write = (work) => transact(["photos", "pictures"], "readwrite", work);

let known = null; // what was last read, oldest first, or null before it could be

export const knownPhotos = () => known ?? [];
export const arePhotosKnown = () => known !== null;

export async function readPhotos() {
  const stored = await transact("photos", "readonly", (photos) => photos.getAll());
  known = stored.sort((one, other) => one.at - other.at);
  return known;
}

export const readPicture = ({ id }) => transact("pictures", "readonly", (pictures) => pictures.get(id));

// Random, since a browser compresses what it stores.
function filler(size) {
  const bytes = new Uint8Array(size);
  for (let start = 0; start < size; start += MOST_RANDOM_BYTES) crypto.getRandomValues(bytes.subarray(start, start + MOST_RANDOM_BYTES));
  return bytes.buffer;
}

// Photographs and records share the browser's allowance, and no browser says truly what is left.
// So a photograph is stored only if there is room for a filler as well, which then goes.
export async function addPhoto(photo, picture) {
  await write((photos, pictures) => {
    pictures.put(filler(ROOM_FOR_RECORDS), ROOM_KEY);
    pictures.put(picture, photo.id);
    photos.put(photo);
  });
  await write((photos, pictures) => pictures.delete(ROOM_KEY)).catch(() => {}); // the next one tries again
}

// One that was dropped meanwhile stays dropped.
export function changePhoto({ id }, changes) {
  return write((photos, pictures) => {
    photos.get(id).onsuccess = ({ target }) => target.result && photos.put({ ...target.result, ...changes });
    if (changes.sentFor) pictures.delete(id);
  });
}

export function removePhoto({ id }) {
  return write((photos, pictures) => {
    photos.delete(id);
    pictures.delete(id);
  });
}

const indexes = new WeakMap(); // for a list of records, each by its key and by its draft

// Its record among `records`, if that has been saved.
export function recordOf({ order, draft }, records) {
  if (!indexes.has(records)) indexes.set(records, new Map(records.flatMap((each) => [[each.order, each], [each.draft, each]])));
  return indexes.get(records).get(order ?? draft);
}

// Whether the server has it, for its record as that now is.
export const isSent = (photo, records) => Boolean(photo.sentFor) && photo.sentFor === (recordOf(photo, records)?.id ?? photo.recordId);

export const photosOf = ({ order, draft }) => knownPhotos().filter((photo) => (photo.order ? photo.order === order : photo.draft === draft));
export const hasPhotoWaiting = (record) => photosOf(record).some(({ sentFor }) => sentFor !== record.id);
