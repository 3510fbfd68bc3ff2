// Sends photographs, one at a time, and only while no record is on its way. Records never wait for this.
import { cookie, currentUser, isMine } from "./account.js";
import { changePhoto, isSent, readPhotos, readPicture, recordOf, removePhoto } from "./photo-store.js";
import { isRefused, isUnsent } from "./records.js";
import { allRecords } from "./storage.js";

const TIMEOUT_MS = 300_000;
const RETRY_MS = 15_000;
const TROUBLE_OF_STATUS = { 0: "offline", 401: "signed-out", 403: "forbidden", 404: "forbidden", 507: "disk-full" };
const REFUSAL_OF_STATUS = { 400: "The server could not read it.", 409: "It clashes with another.", 413: "It is too large for the server." };
const GONE = "Its record was redone, and the server no longer has the photograph.";

let trouble = ""; // what stopped the last photograph
let isSending = false;
let isWantedAgain = false;
let request = null; // the AbortController of the one on its way
let retry;

export const photoTrouble = () => trouble;

// On a weak signal, an upload leaves no room for anything else. It is begun again afterwards.
export function giveWayToRecords() {
  request?.abort();
}

// Resolves to the reply's `status` and `data`. The status is 0 if there was no reply.
async function post(url, body, headers = {}) {
  const controller = (request = new AbortController());
  const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(url, { method: "POST", body, headers: { ...headers, "X-CSRFToken": cookie("csrftoken") }, signal: controller.signal });
    return { status: response.status, data: await response.json().catch(() => null) };
  } catch {
    return { status: 0, data: null };
  } finally {
    clearTimeout(timer);
    request = null;
  }
}

async function upload(photo) {
  const form = new FormData();
  form.append("id", photo.id);
  form.append("record", photo.recordId);
  form.append("entered_by", photo.user);
  form.append("file", new Blob([(await readPicture(photo)) ?? ""], { type: "image/jpeg" }), "photo.jpg");
  return post(`${photo.api}photos/`, form);
}

// For one that was sent before its record was redone under a new id.
function move(photo) {
  return post(`${photo.api}photos/${photo.id}/move/`, JSON.stringify({ record: photo.recordId }), { "Content-Type": "application/json" });
}

// Resolves to the kind of trouble that it met, or to "" if it was taken or refused.
async function sendOne(photo) {
  const { status, data } = await (photo.sentFor ? move(photo) : upload(photo));
  const code = data?.errors?.[0]?.code;
  const note = (changes) => changePhoto(photo, changes).then(() => "");
  // Someone at a desk may have given it to another record, and that stands.
  if (data?.id === photo.id || code === "already-attached") return note({ sentFor: photo.recordId, refusal: "" });
  if (code === "other-user") return code;
  if (status in REFUSAL_OF_STATUS) return note({ refusal: data?.detail ?? REFUSAL_OF_STATUS[status] });
  if (status === 404 && photo.sentFor) return note({ refusal: GONE });
  await note({ triedAt: Date.now() });
  return TROUBLE_OF_STATUS[status] ?? "server";
}

// Each notes its record's key and id, so that it can be sent even if an older page forgets the record.
async function followRecords(records) {
  for (const photo of await readPhotos()) {
    const record = recordOf(photo, records);
    if (record && photo.recordId !== record.id) await changePhoto(photo, { order: record.order, recordId: record.id, refusal: "" });
    if (!record && isSent(photo, records)) await removePhoto(photo);
  }
  return readPhotos();
}

function isDue(photo, records, user) {
  const record = recordOf(photo, records);
  const isRecordSent = record ? !isUnsent(record) : Boolean(photo.recordId);
  return isRecordSent && !isSent(photo, records) && !photo.refusal && isMine(photo, user);
}

// The one that failed longest ago goes first, so that one bad photograph holds up no other.
async function nextDue(tried) {
  const user = currentUser();
  const records = await allRecords();
  const goingFirst = records.filter((record) => isUnsent(record) && !isRefused(record) && isMine(record, user));
  const isFree = ({ id, api }) => !tried.has(id) && !goingFirst.some((record) => record.api === api);
  const due = (await followRecords(records)).filter((photo) => isDue(photo, records, user) && isFree(photo));
  return due.sort((one, other) => (one.triedAt ?? 0) - (other.triedAt ?? 0))[0];
}

async function sendDue(onProgress) {
  const tried = new Set();
  let met = "";
  for (let photo = await nextDue(tried); photo; photo = await nextDue(tried)) {
    tried.add(photo.id);
    met = (await sendOne(photo)) || met;
    await readPhotos();
    onProgress();
    if (["offline", "signed-out", "disk-full"].includes(met)) break; // the rest would fare no better
  }
  return met;
}

// Call it whenever the records have been sent. A call that comes meanwhile makes it go round again.
export async function sendPhotos(onProgress) {
  isWantedAgain = true;
  if (isSending) return;
  isSending = true;
  clearTimeout(retry);
  while (isWantedAgain) {
    isWantedAgain = false;
    trouble = await sendDue(onProgress).catch(() => "storage");
    onProgress();
  }
  isSending = false;
  if (trouble) retry = setTimeout(sendPhotos, RETRY_MS, onProgress);
}
