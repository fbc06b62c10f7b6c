// Only the browser knows its viewer's time zone.
{
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const withZone = (address) => {
    const url = new URL(address, location.href);
    url.searchParams.set("tz", zone);
    return url.href;
  };

  const apply = () => {
    for (const link of document.querySelectorAll("a[data-offer-zone]")) {
      link.hidden = link.dataset.offerZone === zone;
      link.href = withZone(link.href);
    }
    for (const input of document.querySelectorAll("[data-default-zone]")) {
      if (input.value) continue;
      const isMissing = input.options && ![...input.options].some((option) => option.value === zone);
      if (isMissing) input.add(new Option(zone.split("/").pop().replaceAll("_", " "), zone), 1);
      input.value = zone;
    }
  };

  if (zone) {
    if (new URLSearchParams(location.search).get("tz") === "viewer") location.replace(withZone(location.href));
    apply();
    document.addEventListener("htmx:afterSettle", apply);
  }
}
