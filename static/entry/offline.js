// Asks the browser to keep the page and its records, and notices when it will not.
import { say } from "./dom.js";

const NO_HTTPS = "This address is not HTTPS, so the page cannot reopen with no signal. Fish are still kept on the device; do not close it.";
const NOT_KEPT = "This page is not yet stored for use with no signal. Leave it open, with a connection, until this note goes.";

let isPersistent = true; // until the browser says otherwise

// Without the browser's promise, Safari clears a site that has not been used for seven days.
export const mayBeCleared = () => !isPersistent;

export async function askToKeepRecords() {
  try {
    isPersistent = await navigator.storage.persist();
  } catch {
    isPersistent = false; // an older browser, or plain HTTP
  }
}

// Safe to call again: it does nothing once the page is kept. See worker.js.
export async function askToKeepPage() {
  const { dataset } = document.body;
  if (dataset.offlineReady) return;
  if (!navigator.serviceWorker) return say("not-kept", NO_HTTPS);
  navigator.serviceWorker.onmessage = ({ data }) => {
    if (data === "kept") dataset.offlineReady = "yes";
    say("not-kept", data === "kept" ? "" : NOT_KEPT);
  };
  navigator.serviceWorker.register(dataset.worker).catch(() => navigator.serviceWorker.controller || say("not-kept", NOT_KEPT));
  (await navigator.serviceWorker.ready).active.postMessage(location.pathname);
}
