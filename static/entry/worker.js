// Keeps the entry page and its files on the device. It never touches the API or any other page.
//
// A page names its files under a version: see surveys/views/entry.py. Each version has a cache of its
// own, and a page goes in only after all its files. So a kept page always works, wherever an update
// is cut off. The cache that release 0.1.0 left is treated as one more version.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const VERSION_HEADER = "X-Entry-Version";
const PATIENCE_MS = 2500; // one bar of signal is worse than none

const isPage = (path) => /^\/seasons\/[^/]+\/entry\/$/.test(path);
const pathOf = (request) => new URL(request.url).pathname;
const findKept = (path) => caches.match(path, { ignoreVary: true });

worker.addEventListener("install", (event) => event.waitUntil(updateKeptPages().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

// The first visit loads before this worker exists, so the page asks to be kept.
worker.addEventListener("message", (event) => {
  if (isPage(event.data)) event.waitUntil(keepAndReply(event.data, event.source));
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || new URL(request.url).origin !== location.origin) return;
  if (isPage(pathOf(request))) event.respondWith(freshOrKeptPage(event));
  else if (isFileOfPage(request)) event.respondWith(findKept(pathOf(request)).then((kept) => kept ?? fetch(request)));
});

// The page of 0.1.0 also names files that the rest of the site shares.
function isFileOfPage(request) {
  const isForPage = Boolean(request.referrer) && isPage(new URL(request.referrer).pathname);
  return pathOf(request).startsWith(isForPage ? "/static/" : "/static/entry/");
}

// Entry goes on through an expired sign-in, a proxy with no server behind it, and a hotel's Wi-Fi.
async function freshOrKeptPage(event) {
  const path = pathOf(event.request);
  const kept = await findKept(path);
  if (!kept) return fetch(event.request);
  const fresh = keepPage(path).catch(() => kept);
  event.waitUntil(fresh); // a slow update goes on behind the kept page
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept))]);
}

async function keepAndReply(path, page) {
  if (!(await findKept(path))) await keepPage(path).catch(() => {});
  page.postMessage((await findKept(path)) ? "kept" : "not-kept");
}

// Only our server sends the version, and reading the body proves that all of it came.
async function download(path) {
  const response = await fetch(path, { cache: "reload" });
  const version = response.headers.get(VERSION_HEADER);
  if (!response.ok || response.redirected || !version) throw new Error(`${path} did not come from the server.`);
  const text = await response.text();
  const headers = new Headers(response.headers);
  for (const name of ["Vary", "Content-Encoding", "Content-Length"]) headers.delete(name);
  return { version, text, response: () => new Response(text, { headers }) };
}

// Resolves to the new page once it is kept with all its files.
async function keepPage(path) {
  const page = await download(path);
  const name = `entry-${page.version}`;
  await dropUnusedCaches(name);
  const cache = await caches.open(name);
  const files = new Set(page.text.match(/\/static\/entry\/[\w./-]+/g));
  await Promise.all([...files].map((file) => keepFile(cache, file)));
  await cache.put(path, page.response());
  for (const other of await cachesBesides(name)) await (await caches.open(other)).delete(path, { ignoreVary: true });
  return page.response();
}

async function keepFile(cache, path) {
  if (!(await cache.match(path))) await cache.put(path, (await download(path)).response());
}

async function cachesBesides(name) {
  return (await caches.keys()).filter((each) => each.startsWith("entry") && each !== name);
}

async function pagesIn(name) {
  return (await (await caches.open(name)).keys()).map(pathOf).filter(isPage);
}

// A cache goes at the visit after its last page does, since that page may still be loading from it.
async function dropUnusedCaches(current) {
  for (const name of await cachesBesides(current)) {
    if (!(await pagesIn(name)).length) await caches.delete(name);
  }
}

// A page that cannot be updated now stays as it is.
async function updateKeptPages() {
  const pages = await Promise.all((await cachesBesides(null)).map(pagesIn));
  await Promise.allSettled(pages.flat().map(keepPage));
}
