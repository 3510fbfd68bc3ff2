// The device's database: the outbox's records, and notes such as the season's kit.
// A write resolves only once it is on disk. Every release must open what earlier ones stored here.
const OPEN_TIMEOUT_MS = 10_000;

let connection = null; // a promise of the open database

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("escapement", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("records", { keyPath: "order", autoIncrement: true }).createIndex("season", "season");
      request.result.createObjectStore("notes");
    };
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
    request.onerror = () => reject(request.error);
    // Safari sometimes never answers.
    setTimeout(() => reject(new DOMException("The database did not open.", "TimeoutError")), OPEN_TIMEOUT_MS);
  });
}

async function transactOnce(storeName, mode, work) {
  connection = connection ?? open();
  const transaction = (await connection).transaction(storeName, mode, { durability: "strict" });
  const request = work(transaction.objectStore(storeName));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

// A browser may close the connection while the page sleeps. A failed transaction has written
// nothing, so it is safe to try again on a new connection.
async function transact(storeName, mode, work) {
  try {
    return await transactOnce(storeName, mode, work);
  } catch {
    connection = null;
    return transactOnce(storeName, mode, work);
  }
}

export const readNote = (key) => transact("notes", "readonly", (notes) => notes.get(key));
export const writeNote = (key, value) => transact("notes", "readwrite", (notes) => notes.put(value, key));
export const allRecords = () => transact("records", "readonly", (records) => records.getAll());
export const removeRecord = (order) => transact("records", "readwrite", (records) => records.delete(order));

// Resolves to the record's `order`, which is its key.
export const addRecord = (record) => transact("records", "readwrite", (records) => records.add(record));

// `change` is given each record as it is stored now, and returns the properties to replace.
// Reading and writing share a transaction, so a reply that arrives late cannot overwrite an undo.
export function changeRecords(chosen, change) {
  return transact("records", "readwrite", (records) => {
    chosen.forEach(({ order }, index) => {
      records.get(order).onsuccess = ({ target }) => {
        if (target.result) records.put({ ...target.result, ...change(target.result, index) });
      };
    });
  });
}
