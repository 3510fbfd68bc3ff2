// Keeps the entry page and its files on the device. It never touches the API or any other page.
const CACHE = "entry";
const PATIENCE_MS = 2500; // one bar of signal is worse than none
const MODULES = ["checks", "dom", "fish", "main", "outbox", "position", "storage", "survey", "sync", "tallies"];
const FILES = ["escapement.css", "icons/icon.svg", "entry/entry.css", ...MODULES.map((name) => `entry/${name}.js`)].map((name) => `/static/${name}`);

const isPage = (path) => /^\/seasons\/[^/]+\/entry\/$/.test(path);

self.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => self.skipWaiting()));
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

// The first visit loads before this worker exists, so the page asks to be kept.
self.addEventListener("message", (event) => {
  if (isPage(event.data)) {
    event.waitUntil(fetchAndKeep(event.data, event.data).finally(() => event.source.postMessage("kept")));
  }
});

self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (event.request.method === "GET" && url.origin === location.origin) {
    if (isPage(url.pathname) || FILES.includes(url.pathname)) {
      event.respondWith(freshOrKept(event.request, url.pathname));
    }
  }
});

async function fetchAndKeep(request, path) {
  const response = await fetch(request);
  if (response.ok && !response.redirected) {
    await (await caches.open(CACHE)).put(path, response.clone());
  }
  return response;
}

// An expired sign-in redirects, and a proxy with no server behind it errs. Entry goes on in both.
async function freshOrKept(request, path) {
  const kept = await caches.match(path, { ignoreVary: true });
  const fresh = fetchAndKeep(request, path);
  if (!kept) return fresh;
  const slow = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  const usable = fresh.then((response) => (response.ok || [403, 404].includes(response.status) ? response : kept));
  return Promise.race([usable.catch(() => kept), slow]);
}
