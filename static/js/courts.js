// The court grid: it keeps itself up to date, and opens a free cell in a sheet. Without this its cells are plain links.
{
  const frame = document.querySelector(".court-frame");
  const sheet = document.getElementById("sheet");
  const briskMs = 5000;
  const idleMs = 60000;
  const idleAfterMs = 600000;
  const morningHour = 8;

  let shown = "";
  let usedAt = Date.now();
  let askedAt = Date.now();

  // Replacing a cell between the press and the release would lose the tap, and under the sheet its way back for the focus.
  const isInUse = () => sheet?.open || frame.querySelector("a:active, [aria-busy]");

  const refresh = async () => {
    askedAt = Date.now();
    const reply = await fetch(frame.dataset.live, { headers: { "HX-Request": "true" } }).catch(() => null);
    if (!reply?.ok) return;
    const table = await reply.text();
    if (table === shown || isInUse() || !/^<(table|div)/.test(table)) return;
    const focused = frame.contains(document.activeElement) && document.activeElement.href;
    frame.innerHTML = shown = table;
    if (focused) ([...frame.querySelectorAll("a")].find((link) => link.href === focused) ?? frame).focus({ preventScroll: true });
  };

  const tick = () => {
    const isIdle = Date.now() - usedAt > idleAfterMs;
    if (document.hidden || isInUse()) return;
    if (!isIdle || Date.now() - askedAt > idleMs) refresh();
  };

  const openSheet = async (event) => {
    const link = event.target.closest(".free a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const content = document.getElementById("sheet-content");
    content.replaceChildren();
    link.setAttribute("aria-busy", "true");
    await htmx.ajax("GET", link.href, { target: content }).catch(() => {});
    link.removeAttribute("aria-busy");
    if (sheet.open || !content.hasChildNodes()) return;
    sheet.showModal();
    history.pushState({ sheet: true }, ""); // So that Back closes it.
  };

  const day = document.querySelector(".day-strip [aria-current]");
  if (day) day.parentElement.scrollLeft = day.offsetLeft - (day.parentElement.clientWidth - day.offsetWidth) / 2;

  if (frame) {
    const morning = frame.querySelector(`[data-hour="${morningHour}"]`);
    if (morning && frame.querySelector('[data-hour="4"]')) frame.scrollTop = morning.offsetTop - frame.querySelector("thead").offsetHeight;

    for (const type of ["pointermove", "pointerdown", "keydown"]) addEventListener(type, () => (usedAt = Date.now()));
    document.addEventListener("visibilitychange", tick);
    setInterval(tick, briskMs);
  }

  if (frame && sheet) {
    frame.addEventListener("click", openSheet);
    sheet.addEventListener("click", ({ target }) => target === sheet && sheet.close());
    sheet.addEventListener("close", () => history.state?.sheet && history.back());
    addEventListener("popstate", () => sheet.close());
  }
}
