// Sends the outbox. A record leaves it only on the server's receipt, and a resend is harmless.
import { currentUser, isMine } from "./account.js";
import { conditionsIn, recordedConditions } from "./conditions.js";
import { answered, isRefused, isSurvey, isUnsent, owesUndo } from "./records.js";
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
    if (!isUnsent(record) && Date.now() - record.sentAt > KEEP_SENT_MS) await removeRecord(record.order);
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
  return isSurvey(record) ? { ...message, corrects: correctedBy(record, ofSeason) } : message;
}

async function sendBatch(batch, ofSeason, user) {
  const receipts = await receiptsFor(batch[0].api, batch.map((record) => messageFor(record, ofSeason)), user);
  const redone = [];
  await changeRecords(batch, (now, index) => {
    const hasChangedSince = now.id !== batch[index].id || now.state !== batch[index].state;
    if (hasChangedSince || (owesUndo(now) && receipts[index] === FAILED)) return {};
    const changes = answered(now, receipts[index]);
    if (changes.id) redone.push({ ...now, ...changes });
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
