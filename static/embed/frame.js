// Runs inside the embed, and reports its height to the page around it.
{
  const report = () => parent.postMessage({ dayloomHeight: Math.ceil(document.body.getBoundingClientRect().height) }, "*");
  new ResizeObserver(report).observe(document.body);
  addEventListener("message", ({ data }) => data === "dayloom:measure" && report());
}
