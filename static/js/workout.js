// The workout page works without this. With it, every change is kept on the device at once and on the server as soon as
// that answers, and ticking a set starts the rest.
{
  const form = document.querySelector("form[data-workout]");

  // Storage is refused in some private windows. The server's copy still works there.
  const stored = (key) => ({
    get() { try { return JSON.parse(localStorage.getItem(key)); } catch { return null; } },
    set(value) { try { localStorage.setItem(key, JSON.stringify(value)); } catch { /* See above. */ } },
    clear() { try { localStorage.removeItem(key); } catch { /* See above. */ } },
  });

  // The service worker shows this copy when the page is loaded without a connection. Plain HTTP has no such worker.
  const keepCopy = async () => {
    if (!navigator.serviceWorker || "isCopy" in form.dataset) return;
    await navigator.serviceWorker.register("/sw.js");
    const reply = await fetch(location.href, { redirect: "error" });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    page.querySelector("form[data-workout]").dataset.isCopy = "";
    await caches.delete("workout");
    const cache = await caches.open("workout");
    const files = [...document.querySelectorAll("link[rel=stylesheet], script[src]")].map((file) => file.href ?? file.src);
    await cache.addAll(files);
    await cache.put(location.href, new Response(`<!doctype html>${page.documentElement.outerHTML}`, { headers: reply.headers }));
  };

  const keepChanges = () => {
    const unsent = stored(`workout ${form.dataset.workout}`);
    const latest = stored("latest workout"); // The copy knows nothing of what was ticked since it was made.
    const notice = form.querySelector("[data-offline]");
    const fields = [...form.querySelectorAll("[data-field], [name=effort], [name=note], [name=date]")];
    const isTick = (field) => field.type === "checkbox" || field.type === "radio";
    let changes = 0, sent = 0, timer, sending = Promise.resolve(), waitingButton, mayLeave = false;

    // A set is known by its exercise, since a swap can move that down the page.
    const keyOf = (field) => {
      if (!field.dataset.field) return isTick(field) ? `${field.name} ${field.value}` : field.name;
      const unit = field.dataset.field === "weight" ? form.elements.unit.value : "";
      return `${field.closest("[data-exercise]").dataset.exercise} ${field.closest("[data-set]").dataset.set} ${field.dataset.field} ${unit}`;
    };

    // Sendings take turns, so that an old one never lands last.
    const send = () => {
      clearTimeout(timer);
      sending = sending.then(async () => {
        const version = changes;
        const body = new URLSearchParams(new FormData(form));
        body.delete("form_id");
        body.set("then", "autosave");
        const reply = await fetch(form.getAttribute("action"), { method: "POST", body, redirect: "manual", signal: AbortSignal.timeout(8000) })
          .catch(() => null);
        const isReachable = reply !== null && reply.status < 500;
        if (reply?.status === 204) sent = version;
        if (sent === changes) unsent.clear();
        notice.textContent = isReachable ? "" : notice.dataset.offline;
        if (!isReachable) timer = setTimeout(send, 5000);
        if (isReachable && waitingButton) leave();
      });
    };

    const leave = () => {
      const button = waitingButton;
      waitingButton = null;
      clearTimeout(timer);
      if (button.value === "finish") stored(`rest ${form.dataset.workout}`).clear();
      if (button.value === "finish" || button.value === "discard") {
        latest.clear();
        window.caches?.delete("workout");
      }
      mayLeave = true;
      form.requestSubmit(button);
      mayLeave = false;
    };

    const values = () => Object.fromEntries(fields.map((field) => [keyOf(field), isTick(field) ? field.checked : field.value]));
    const remember = () => latest.set({ workout: form.dataset.workout, values: values() });

    const changed = () => {
      changes++;
      unsent.set(values());
      remember();
      clearTimeout(timer);
      timer = setTimeout(send, 400);
    };

    form.addEventListener("input", ({ target }) => fields.includes(target) && changed());
    addEventListener("online", () => (sent < changes || waitingButton) && send());

    // Without a connection a browser would swap the page for an error, so the button waits here until there is one.
    form.addEventListener("submit", (event) => {
      if (mayLeave) return;
      event.preventDefault();
      waitingButton = event.submitter;
      send();
    });

    const isCopyOfLatest = "isCopy" in form.dataset && latest.get()?.workout === form.dataset.workout;
    const earlier = unsent.get() ?? (isCopyOfLatest ? latest.get().values : null);
    if (!earlier) return remember();
    for (const field of fields.filter((field) => keyOf(field) in earlier)) {
      field[isTick(field) ? "checked" : "value"] = earlier[keyOf(field)];
      if (field.checked) field.closest("details")?.setAttribute("open", "");
    }
    changed();
  };

  // A weight typed into one set goes on to the later ones that had the same, so that it is typed once.
  const carryWeights = () => {
    const before = new Map();
    form.addEventListener("focusin", ({ target }) => {
      if (!target.matches("input.control[data-field]")) return;
      before.set(target, target.value);
      target.select();
    });
    form.addEventListener("input", ({ target }) => {
      if (target.dataset.field !== "weight") return;
      const weights = [...target.closest("[data-exercise]").querySelectorAll("[data-field=weight]")];
      for (const later of weights.slice(weights.indexOf(target) + 1)) {
        const isDone = later.closest("[data-set]").querySelector(":checked");
        if (!isDone && later.value === before.get(target)) later.value = target.value;
      }
      before.set(target, target.value);
    });
  };

  // The timer keeps its end, not its count, so it stays right through a reload or a locked screen.
  const timeRests = () => {
    const end = stored(`rest ${form.dataset.workout}`);
    const bar = form.querySelector(".rest-timer");
    const [status, clock] = [bar.querySelector("[role=status]"), bar.querySelector("[role=timer]")];
    const showsOverFor = 20_000;
    let endsAt = end.get() ?? 0;

    const draw = () => {
      const left = Math.max(Math.ceil((endsAt - Date.now()) / 1000), 0);
      const text = left > 0 ? status.dataset.resting : status.dataset.rested;
      if (left === 0 && status.textContent === status.dataset.resting && endsAt > 0) navigator.vibrate?.([200, 100, 200]);
      bar.hidden = Date.now() > endsAt + showsOverFor;
      bar.classList.toggle("is-over", left === 0);
      if (status.textContent !== text) status.textContent = text;
      clock.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    };
    const restUntil = (time) => {
      endsAt = time;
      end.set(time);
      draw();
    };

    form.addEventListener("change", ({ target }) => {
      const seconds = Number(target.closest("[data-rest]")?.dataset.rest);
      if (target.dataset.field === "done" && target.checked && seconds > 0) restUntil(Date.now() + seconds * 1000);
    });
    bar.querySelector("[data-rest-more]").addEventListener("click", () => restUntil(Math.max(endsAt, Date.now()) + 30_000));
    bar.querySelector("[data-rest-stop]").addEventListener("click", () => restUntil(0));
    draw();
    setInterval(draw, 250);
  };

  if (form) {
    carryWeights();
    keepChanges();
    timeRests();
    keepCopy().catch(() => { /* The page works without a copy. */ });
  }
}
