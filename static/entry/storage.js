// The device's database: the outbox's records, and notes such as the season's kit.
// Every release must open what earlier ones stored here.
import { database } from "./database.js";

const transact = database("escapement", (made) => {
  made.createObjectStore("records", { keyPath: "order", autoIncrement: true }).createIndex("season", "season");
  made.createObjectStore("notes");
});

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
