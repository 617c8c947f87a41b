// Lets a survey page that has been opened once open again with no connection. The server's answer always comes first.
const CACHE = "surveys";
const SURVEY_PAGE = /^\/surveys\/[0-9a-f-]{36}\/$/;
// A weak signal can leave a request hanging for minutes.
const PATIENCE_MS = 8000;

async function fetchAndKeep(request, url) {
  const response = await fetch(request);
  const cache = await caches.open(CACHE);
  if (response.ok && !response.redirected) await cache.put(url, response.clone());
  else if (response.status < 500) await cache.delete(url);
  return response;
}

async function answer(request, url) {
  const kept = await caches.match(url, { cacheName: CACHE, ignoreVary: true });
  const fresh = fetchAndKeep(request, url);
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status < 500 ? response : kept), () => kept), late]);
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  const isKept = SURVEY_PAGE.test(pathname) || /^\/static\/(css|js|icon)/.test(pathname);
  if (event.request.method === "GET" && isKept) event.respondWith(answer(event.request, pathname));
});

// A page may have been loaded before this worker ran, so it sends the addresses that it needs.
self.addEventListener("message", (event) => {
  event.waitUntil(Promise.allSettled(event.data.map((url) => fetchAndKeep(url, url))));
});
