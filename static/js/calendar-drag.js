// Lets staff draw a new event on free time, and move or resize one by pointer or keyboard. It saves nothing: each
// gesture opens a form. A "place" is a lane on a time axis, or a cell that has only a date and a resource.
{
  const step = 15;
  const places = (near) => [...near.closest(".calendar-frame").querySelectorAll("[data-date]")];
  const isLane = (place) => "hours" in place.dataset;
  const hoursOf = (lane) => lane.dataset.hours.split(",").map(Number);
  const lengthOf = (lane) => hoursOf(lane).length * 60;
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  const snap = (minutes) => Math.round(minutes / step) * step;
  const pad = (number) => String(number).padStart(2, "0");
  const style = (element, name) => Number(element.style.getPropertyValue(name));

  const minuteAt = (lane, y) => {
    const box = lane.getBoundingClientRect();
    return ((y - box.top) / box.height) * lengthOf(lane);
  };

  // The axis lists its hours, because a day on which the clocks change skips or repeats one.
  const clockAt = (lane, minute) => {
    const hours = hoursOf(lane);
    const row = Math.min(Math.floor(minute / 60), hours.length - 1);
    const total = hours[row] * 60 + minute - row * 60;
    return `${pad(Math.floor(total / 60) % 24)}:${pad(total % 60)}`;
  };

  let gesture = null;

  const ghost = Object.assign(document.createElement("div"), { className: "drag-ghost" });

  function draw() {
    const { place, at, minutes, chip } = gesture;
    ghost.style.cssText = `--at:${at};--for:${minutes}`;
    ghost.textContent = isLane(place) ? `${clockAt(place, at)}–${clockAt(place, at + minutes)}` : chip.querySelector("b").textContent;
    place.append(ghost);
    chip?.classList.add("is-dragged");
    document.getElementById("drag-status").textContent = `${place.dataset.label} ${ghost.textContent}`;
  }

  function cancel() {
    ghost.remove();
    gesture?.chip?.classList.remove("is-dragged");
    gesture = null;
  }

  function open() {
    const { place, at, minutes, chip, origin } = gesture;
    const url = new URL(chip ? chip.dataset.move : place.closest("[data-new-event]").dataset.newEvent, location.href);
    url.searchParams.set("date", place.dataset.date);
    if (isLane(place)) {
      url.searchParams.set("start_time", clockAt(place, at));
      url.searchParams.set("minutes", minutes);
    }
    if (place.dataset.resource) url.searchParams.set("resource", place.dataset.resource);
    if (chip && origin.dataset.resource) url.searchParams.set("from_resource", origin.dataset.resource);
    cancel();
    location.assign(url);
  }

  function pickUp(chip) {
    const origin = chip.closest("[data-date]");
    const isDrawn = origin?.getClientRects().length > 0; // On a narrow screen the grid is a list, with nowhere to drop.
    return isDrawn ? { chip, origin, place: origin, at: style(chip, "--at"), minutes: Number(chip.dataset.minutes) } : null;
  }

  document.addEventListener("pointerdown", (event) => {
    cancel();
    const place = event.target.closest("[data-date]");
    const chip = event.target.closest("a");
    if (event.button !== 0 || !place || (chip ? !chip.dataset.move : !("new" in place.dataset))) return;
    const pointer = isLane(place) ? minuteAt(place, event.clientY) : 0;
    gesture = chip ? pickUp(chip) : { place, at: Math.floor(pointer / 30) * 30, minutes: 60 };
    if (!gesture) return;
    gesture.start = { x: event.clientX, y: event.clientY, pointer, at: gesture.at, minutes: gesture.minutes };
    gesture.resizing = chip && isLane(place) && chip.getBoundingClientRect().bottom - event.clientY <= 8;
  });

  document.addEventListener("pointermove", (event) => {
    const start = gesture?.start;
    if (!start || event.pointerType === "touch") return; // A finger that moves is scrolling.
    if (!gesture.moved && Math.hypot(event.clientX - start.x, event.clientY - start.y) < 5) return;
    if (!gesture.chip && !isLane(gesture.place)) return;
    gesture.moved = true;
    const travel = isLane(gesture.place) ? snap(minuteAt(gesture.place, event.clientY) - start.pointer) : 0;
    if (!gesture.chip) {
      const reached = clamp(snap(start.pointer + travel), 0, lengthOf(gesture.place));
      gesture.at = Math.min(start.at, reached);
      gesture.minutes = Math.max(Math.abs(reached - start.at), step);
    } else if (gesture.resizing) {
      gesture.minutes = Math.max(start.minutes + travel, step);
    } else {
      gesture.place = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-date]") ?? gesture.place;
      if (isLane(gesture.place)) gesture.at = clamp(start.at + travel, 0, lengthOf(gesture.place) - step);
    }
    draw();
  });

  document.addEventListener("pointerup", () => {
    if (!gesture?.start) return;
    if (gesture.chip && !gesture.moved) return cancel();
    addEventListener("click", (click) => click.preventDefault(), { capture: true, once: true });
    open();
  });

  document.addEventListener("pointercancel", cancel);
  document.addEventListener("focusout", () => gesture && !gesture.start && cancel());
  document.addEventListener("dragstart", (event) => gesture && event.preventDefault());

  function nudge(key, resize) {
    const all = places(gesture.place);
    const { place } = gesture;
    const forward = key === "ArrowDown" || key === "ArrowRight" ? 1 : -1;
    const vertical = key === "ArrowUp" || key === "ArrowDown";
    if (vertical && isLane(place)) {
      if (resize) gesture.minutes = Math.max(gesture.minutes + forward * step, step);
      else gesture.at = clamp(gesture.at + forward * step, 0, lengthOf(place) - step);
      return;
    }
    const shared = vertical ? "date" : "resource";
    const line = isLane(place) ? all : all.filter((other) => other.dataset[shared] === place.dataset[shared]);
    gesture.place = line[line.indexOf(place) + forward] ?? place;
  }

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return cancel();
    const chip = event.target.closest?.("a[data-move]");
    if (!chip) return;
    if (event.key === "Enter" && gesture) {
      event.preventDefault();
      open();
    } else if (event.key.startsWith("Arrow") && !event.altKey && !event.ctrlKey && !event.metaKey && (gesture ??= pickUp(chip))) {
      event.preventDefault();
      nudge(event.key, event.shiftKey);
      draw();
    }
  });
}
