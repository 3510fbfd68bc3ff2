// Sends the outbox. A record leaves it only on the server's receipt, and a resend is harmless.
import { allRecords, changeRecords, isUnsent, removeRecord, writeNote } from "./storage.js";

const BATCH = 25;
const TIMEOUT_MS = 30_000;
const KEEP_SENT_MS = 14 * 24 * 3600 * 1000;
const FAILED = { outcome: "refused", problems: [{ message: "The server failed on this record. Export it, and tell your administrator." }] };

class Unreachable extends Error {}

async function call(url, body) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
  const options = { signal: AbortSignal.timeout(TIMEOUT_MS), headers: { "Content-Type": "application/json", "X-CSRFToken": token } };
  let response;
  try {
    response = await fetch(url, body ? { ...options, method: "POST", body: JSON.stringify(body) } : options);
    if (response.ok) return await response.json();
  } catch {
    throw new Unreachable("offline");
  }
  throw new Unreachable({ 401: "signed-out", 403: "forbidden", 404: "forbidden" }[response.status] ?? "server", { cause: response.status });
}

// Resolves to why it could not finish, or to "".
async function attempt(work) {
  try {
    await work();
    return "";
  } catch (error) {
    if (error instanceof Unreachable) return error.message;
    throw error;
  }
}

export function refreshKit(season, api) {
  const askedAt = Date.now();
  return attempt(async () => writeNote(`kit:${season}`, { ...(await call(`${api}field-kit/`)), askedAt }));
}

// Other seasons' records go too, and trouble with one season holds up no other.
export async function send(season, retryRefused, onProgress) {
  const records = await allRecords();
  const due = records.filter((record) => isUnsent(record) && (retryRefused || record.state !== "refused"));
  let trouble = "";
  for (const api of new Set(due.map((record) => record.api))) {
    const queue = due.filter((record) => record.api === api);
    const outcome = await attempt(async () => {
      for (let start = 0; start < queue.length; start += BATCH) {
        await sendBatch(api, queue.slice(start, start + BATCH));
        await onProgress();
      }
    });
    if (queue[0].season === season) trouble = outcome;
  }
  for (const record of records) {
    if (!isUnsent(record) && Date.now() - record.sentAt > KEEP_SENT_MS) await removeRecord(record.order);
  }
  return trouble;
}

// If a sound server fails on a batch, one record may be to blame, and must not hold up the rest.
async function receiptsFor(api, records) {
  try {
    const { receipts } = await call(`${api}records/`, { records });
    if (receipts?.length !== records.length) throw new Unreachable("server");
    return receipts;
  } catch (error) {
    if (![400, 413, 500].includes(error.cause)) throw error;
    await call(api);
    if (records.length === 1) return [FAILED];
    const receipts = [];
    for (const record of records) receipts.push(...(await receiptsFor(api, [record])));
    return receipts;
  }
}

async function sendBatch(api, batch) {
  const records = batch.map(({ id, state, fields }) => (state === "undoing" ? { id, undo: true } : { id, ...fields }));
  const receipts = await receiptsFor(api, records);
  await changeRecords(
    batch.map((sent, index) => [
      sent.order,
      (now) => {
        const { outcome, problems } = receipts[index];
        if (now.state !== sent.state || (sent.state === "undoing" && receipts[index] === FAILED)) return {};
        // An undo is refused only where the record stands on the server.
        const state = sent.state === "undoing" && outcome === "refused" ? "saved" : outcome;
        return { state, problems, sentAt: Date.now() };
      },
    ]),
  );
}
