// Subscribes this browser to Web Push, and posts the subscription as an ordinary form.
(async () => {
  const form = document.querySelector("[data-push-key]");
  if (!form || !navigator.serviceWorker || !window.PushManager) return;
  const show = (state) => {
    for (const part of form.querySelectorAll("[data-push-state]")) part.hidden = part.dataset.pushState !== state;
  };

  await navigator.serviceWorker.register("/sw.js");
  const { pushManager } = await navigator.serviceWorker.ready;
  const existing = await pushManager.getSubscription();
  const row = [...document.querySelectorAll("[data-push-endpoint]")].find((item) => item.dataset.pushEndpoint === existing?.endpoint);
  if (row) row.querySelector(".badge").hidden = false;
  show(row ? "on" : "off");

  form.querySelector("button").addEventListener("click", async () => {
    try {
      if ((await Notification.requestPermission()) !== "granted") return show("refused");
      await existing?.unsubscribe(); // It may have been made with another key.
      const subscription = await pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: form.dataset.pushKey });
      const { endpoint, keys } = subscription.toJSON();
      for (const [name, value] of Object.entries({ endpoint, ...keys })) form.elements[name].value = value;
      form.submit();
    } catch {
      show("refused");
    }
  });
})();
