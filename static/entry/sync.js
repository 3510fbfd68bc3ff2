// Sends the outbox. A record leaves it only on the server's receipt, and a resend is harmless.
import { currentUser, isMine } from "./account.js";
import { conditionsIn, recordedConditions } from "./conditions.js";
import { arePhotosKnown, hasPhotoWaiting } from "./photo-store.js";
import { giveWayToRecords } from "./photo-sync.js";
import { answered, isRefused, isSurvey, isUnsent, overtaken, owesUndo, turnOf } from "./records.js";
import { attempt, call, Trouble } from "./server.js";
import { allRecords, changeRecords, removeRecord } from "./storage.js";

const BATCH = 25;
const KEEP_SENT_MS = 14 * 24 * 3600 * 1000;
const FAILED = { outcome: "refused", problems: [{ message: "The server failed on this record. Export it, and tell your administrator." }] };

// Resolves to the kind of trouble that this season's records met, or to "".
// Other seasons' records go too, and trouble with one season holds up no other.
export async function send(season, retryRefused, onProgress) {
  const user = currentUser();
  const records = await allRecords();
  const due = records.filter((record) => isUnsent(record) && isMine(record, user) && (retryRefused || !isRefused(record)));
  due.sort((one, other) => turnOf(one) - turnOf(other));
  if (due.some((record) => !isRefused(record))) giveWayToRecords();
  let trouble = "";
  for (const api of new Set(due.map((record) => record.api))) {
    const queue = due.filter((record) => record.api === api);
    const ofSeason = records.filter((record) => record.api === api);
    const outcome = await attempt(async () => {
      while (queue.length) {
        await sendBatch(takeBatch(queue), ofSeason, user);
        await onProgress();
      }
    });
    if (ofSeason[0].season === season) trouble = outcome;
  }
  await forgetOldRecords(records);
  return trouble;
}

// A redo takes two requests, and what was entered after it waits for both.
function takeBatch(queue) {
  const redo = queue.slice(0, BATCH).findIndex(({ state }) => state === "redoing");
  return queue.splice(0, redo < 0 ? BATCH : redo + 1);
}

async function forgetOldRecords(records) {
  for (const record of records) {
    const isOld = !isUnsent(record) && Date.now() - record.sentAt > KEEP_SENT_MS;
    if (isOld && arePhotosKnown() && !hasPhotoWaiting(record)) await removeRecord(record.order);
  }
}

// The server replaces a condition only when told the value that is being corrected.
function correctedBy(record, ofSeason) {
  const before = recordedConditions(ofSeason.filter(({ order }) => order < record.order), record.fields);
  return Object.fromEntries(Object.keys(conditionsIn(record.fields)).map((name) => [name, before[name] ?? ""]));
}

function messageFor(record, ofSeason) {
  if (owesUndo(record)) return { id: record.id, undo: true };
  const message = { id: record.id, ...record.fields };
  if (record.revision) message.revision = record.revision;
  if (isSurvey(record)) return { ...message, corrects: correctedBy(record, ofSeason) };
  return record.exported?.length ? { ...message, exported: true } : message;
}

// What went into a sheet is sent first. The server then knows the sheet's row for this record,
// whether it is uploaded before or after, and keeps the correction.
function messagesFor(record, ofSeason) {
  const earlier = (record.exported ?? []).filter(({ revision }) => owesUndo(record) || revision < (record.revision ?? 0));
  return [...earlier.map(({ fields, revision }) => ({ ...fields, id: record.id, revision, exported: true })), messageFor(record, ofSeason)];
}

async function sendBatch(batch, ofSeason, user) {
  const messages = batch.flatMap((record) => messagesFor(record, ofSeason));
  const answers = await receiptsFor(batch[0].api, messages, user);
  const receipts = batch.map(({ id }) => answers[messages.map((message) => message.id).lastIndexOf(id)]);
  const redone = [];
  await changeRecords(batch, (now, index) => {
    const hasChangedSince = ["id", "state", "revision"].some((name) => now[name] !== batch[index][name]);
    if (hasChangedSince && now.id === batch[index].id) return overtaken(now, batch[index], receipts[index]);
    if (hasChangedSince || (owesUndo(now) && receipts[index] === FAILED)) return {};
    const changes = answered(now, receipts[index]);
    if ("id" in changes) redone.push({ ...now, ...changes });
    return changes;
  });
  if (redone.length) await sendBatch(redone, ofSeason, user);
}

// If a sound server fails on a batch, one record may be to blame, and must not hold up the rest.
async function receiptsFor(api, records, user) {
  try {
    // The server refuses the batch if someone else has signed in since.
    const { data } = await call(`${api}records/`, { records, entered_by: user });
    if (!records.every(({ id }, index) => data?.receipts?.[index]?.id === id)) throw new Trouble("server");
    return data.receipts;
  } catch (error) {
    if (![400, 413, 500].includes(error.status)) throw error;
    await call(api);
    if (records.length === 1) return [FAILED];
    const receipts = [];
    for (const record of records) receipts.push(...(await receiptsFor(api, [record], user)));
    return receipts;
  }
}
