// The device's own copy of everything. A save resolves only once it is on disk.
const opening = new Promise((resolve, reject) => {
  const request = indexedDB.open("escapement", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("records", { keyPath: "order", autoIncrement: true }).createIndex("season", "season");
    request.result.createObjectStore("notes");
  };
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function transact(name, mode, work) {
  const transaction = (await opening).transaction(name, mode, { durability: "strict" });
  const request = work(transaction.objectStore(name));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

// crypto.randomUUID is missing on plain HTTP.
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

// A record's state is the server's last outcome for it, or "waiting", or "undoing".
export const isUnsent = (record) => ["waiting", "refused", "undoing"].includes(record.state);
export const counts = (record) => ["waiting", "refused", "saved", "held"].includes(record.state);

export const readNote = (key) => transact("notes", "readonly", (notes) => notes.get(key));
export const writeNote = (key, value) => transact("notes", "readwrite", (notes) => notes.put(value, key));
export const allRecords = () => transact("records", "readonly", (records) => records.getAll());
export const removeRecord = (order) => transact("records", "readwrite", (records) => records.delete(order));

export function addRecord(season, api, fields) {
  const record = { id: newId(), season, api, fields, state: "waiting", problems: [], at: Date.now() };
  return transact("records", "readwrite", (records) => records.add(record));
}

// Reads and writes in one transaction, so a reply that arrives late cannot overwrite an undo.
export function changeRecords(changes) {
  return transact("records", "readwrite", (records) => {
    for (const [order, change] of changes) {
      records.get(order).onsuccess = ({ target }) => {
        if (target.result) records.put({ ...target.result, ...change(target.result) });
      };
    }
  });
}
