// Small comforts for forms, which all work without them.
{
  document.querySelector("[data-focus]")?.focus();

  // A second click must not send a form twice. Disabling the button would drop its value.
  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || form.method !== "post") return;
    const question = event.submitter?.dataset.confirm;
    if (form.dataset.sent || (question && !confirm(question))) return event.preventDefault();
    form.dataset.sent = "true";
    event.submitter?.setAttribute("aria-busy", "true");
  });

  // The question has been asked here, so the server need not ask it.
  document.addEventListener("formdata", (event) => event.formData.delete("unasked"));

  addEventListener("pageshow", () => {
    for (const form of document.querySelectorAll("form[data-sent]")) delete form.dataset.sent;
    for (const button of document.querySelectorAll("[aria-busy]")) button.removeAttribute("aria-busy");
  });

  document.addEventListener("click", async ({ target }) => {
    if (target.closest("[data-print]")) print();
    const button = target.closest("[data-copy]");
    if (!button) return;
    const source = document.getElementById(button.dataset.copy);
    source.select();
    // The clipboard API is missing on plain HTTP, which is how many clubs first try Dayloom.
    await (navigator.clipboard?.writeText(source.value) ?? document.execCommand("copy"));
    button.querySelector("span").textContent = button.dataset.copied;
  });

  // A short name follows the club's name until someone types their own.
  document.addEventListener("input", ({ target }) => {
    delete target.dataset.slugOf;
    const slug = target.form?.querySelector(`[data-slug-of="${CSS.escape(target.name)}"]`);
    if (!slug) return;
    const plain = target.value.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    slug.value = plain.replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "").slice(0, 50);
  });

  // An end time keeps its distance from the start. It comes first, so that a preview of the form has both.
  document.addEventListener("input", ({ target }) => {
    const end = target.form?.elements[target.dataset.moves];
    if (!end || !target.value) return;
    const dayMs = 86400000;
    const before = Number(target.dataset.was ?? Date.parse(`1970-01-01T${target.defaultValue}Z`));
    if (end.value && Number.isFinite(before)) end.valueAsNumber = (end.valueAsNumber + target.valueAsNumber - before + dayMs) % dayMs;
    target.dataset.was = target.valueAsNumber;
  }, { capture: true });

  // A lesson is for one person unless the coach says more.
  document.addEventListener("change", ({ target }) => {
    const places = target.name === "event_type" && target.form.querySelector("[data-for-lessons]");
    if (!places) return;
    if (target.value === "COACHING_SLOT") places.value ||= places.dataset.forLessons;
    else if (places.value === places.dataset.forLessons) places.value = places.defaultValue;
  });

  // A weekly pattern with one day ticked follows the date.
  document.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-first-date]") || !target.valueAsDate) return;
    const days = [...target.form.querySelectorAll(".repeat .for-weekly [type=checkbox]")];
    if (days.filter((day) => day.checked).length > 1) return;
    for (const day of days) day.checked = Number(day.value) === target.valueAsDate.getUTCDay();
  }, { capture: true });
}

// On a phone, the page's own tab may lie beyond the edge of the strip.
for (const tab of document.querySelectorAll(".page-tabs [aria-current]")) {
  tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.offsetWidth) / 2;
}

// A search box over many choices hides those that neither match nor are ticked.
document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-narrows]")) return;
  const plain = (text) => text.normalize("NFD").replace(/\p{Diacritic}/gu, "").toLowerCase();
  for (const label of target.closest("fieldset").querySelectorAll(".choices label")) {
    label.hidden = !label.control.checked && !plain(label.textContent).includes(plain(target.value.trim()));
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-narrows]")) event.preventDefault();
});
