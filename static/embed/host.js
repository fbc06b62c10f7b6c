// Runs on a club's own site, and fits each Dayloom frame to the height that it reports.
{
  const dayloom = new URL(document.currentScript.src).origin;
  const frames = () => [...document.querySelectorAll("iframe")].filter((frame) => frame.src.startsWith(dayloom + "/embed/"));

  addEventListener("message", ({ origin, source, data }) => {
    if (origin !== dayloom || !Number.isFinite(data?.dayloomHeight)) return;
    const frame = frames().find((candidate) => candidate.contentWindow === source);
    if (frame) frame.style.height = `${data.dayloomHeight}px`;
  });

  // A frame may have loaded, and spoken, before this script did.
  for (const frame of frames()) frame.contentWindow?.postMessage("dayloom:measure", "*");
}
