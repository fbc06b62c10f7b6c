// A study session's timer runs on the server. This only shows it ticking.
for (const timer of document.querySelectorAll(".plan-timer [data-elapsed]")) {
  const started = Date.now() - timer.dataset.elapsed * 1000;
  const show = () => {
    const seconds = Math.floor((Date.now() - started) / 1000);
    timer.textContent = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  };
  show();
  setInterval(show, 1000);
}
