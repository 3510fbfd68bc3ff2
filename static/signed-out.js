// After a sign-out, the device forgets where the redds are. Its outbox and the rest of each kit stay,
// so that no entry is lost. The entry page fetches the positions again at the next sign-in.
const withoutPosition = ({ latitude, longitude, river_mile: mile, ...redd }) => redd;

function forget(notes) {
  notes.openCursor().onsuccess = ({ target: { result: note } }) => {
    if (!note) return;
    const redds = String(note.key).startsWith("kit:") && note.value.kinds?.find(({ kind }) => kind === "redds");
    if (redds) {
      redds.stored = redds.stored.map(withoutPosition);
      note.update(note.value);
    }
    note.continue();
  };
}

const opening = indexedDB.open("escapement"); // see static/entry/storage.js
opening.onupgradeneeded = () => opening.transaction.abort(); // this device has never entered data
opening.onerror = (event) => event.preventDefault();
opening.onsuccess = () => {
  const transaction = opening.result.transaction("notes", "readwrite");
  transaction.oncomplete = () => opening.result.close();
  forget(transaction.objectStore("notes"));
};
