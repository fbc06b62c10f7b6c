// The service worker shows pushed notices, and lets the workout that is being logged load without a connection. Every
// other page always comes from the server, so none is ever stale.
addEventListener("install", () => skipWaiting());

// workout.js fills this cache, with one page and its files.
const cacheName = "workout";
const workoutPage = /^\/(plan-sessions\/[^/]+\/log|training\/new|training\/workouts\/[^/]+\/edit)$/;

const fromServerOrCopy = async (request) => {
  const copy = await caches.match(request, { cacheName, ignoreVary: true }).catch(() => null);
  if (!copy) return fetch(request);
  const tooSlow = new Promise((resolve) => setTimeout(resolve, 8000));
  const reply = await Promise.race([fetch(request).catch(() => null), tooSlow]);
  return reply && reply.status < 500 ? reply : copy;
};

addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && (workoutPage.test(pathname) || pathname.startsWith("/static/"))) {
    event.respondWith(fromServerOrCopy(event.request));
  } else if (event.request.method === "POST" && pathname.includes("/signout")) {
    event.waitUntil(caches.delete(cacheName));
  }
});

addEventListener("push", (event) => {
  const { title, body, path, tag } = event.data.json();
  event.waitUntil(registration.showNotification(title, { body, tag, data: path, icon: "/static/icon-192.png" }));
});

addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(clients.openWindow(event.notification.data));
});
