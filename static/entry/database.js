// Opens one of the device's IndexedDB databases. A write resolves only once it is on disk.
const OPEN_TIMEOUT_MS = 10_000;

// It stays at version 1, since a page that an earlier release left on the device can open no other.
function open(name, createStores) {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name, 1);
    request.onupgradeneeded = () => createStores(request.result);
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
    request.onerror = () => reject(request.error);
    // Safari sometimes never answers.
    setTimeout(() => reject(new DOMException("The database did not open.", "TimeoutError")), OPEN_TIMEOUT_MS);
  });
}

// Returns `transact(storeNames, mode, work)`. `work` is given each named store, and may return a
// request, whose result is what `transact` resolves to.
export function database(name, createStores) {
  let connection = null; // a promise of the open database

  async function transactOnce(storeNames, mode, work) {
    connection = connection ?? open(name, createStores);
    const transaction = (await connection).transaction(storeNames, mode, { durability: "strict" });
    return new Promise((resolve, reject) => {
      let request;
      transaction.oncomplete = () => resolve(request?.result);
      transaction.onabort = () => reject(transaction.error);
      try {
        request = work(...[storeNames].flat().map((each) => transaction.objectStore(each)));
      } catch (error) {
        reject(error);
        transaction.abort(); // or what it had written so far would be kept
      }
    });
  }

  // A browser may close the connection while the page sleeps. A failed transaction has written
  // nothing, so it is safe to try again on a new connection.
  return (...job) =>
    transactOnce(...job).catch(() => {
      connection = null;
      return transactOnce(...job);
    });
}
