// The wizard's preview brings the server's verdict on every field. Show it beside those that have been filled in.
{
  const touched = new Set();
  document.addEventListener("input", ({ target }) => {
    touched.add(target.closest(".wizard .field"));
    target.closest(".wizard")?.querySelector("#verdict")?.setAttribute("aria-busy", "true");
  });

  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (!target.matches(".wizard-preview")) return;
    const form = target.closest("form");
    form.querySelector("#verdict")?.removeAttribute("aria-busy");
    const problems = new Map([...target.querySelectorAll("[data-problems] li")].map((item) => [item.dataset.field, item.textContent]));
    if (problems.size === 0) form.querySelector("[data-focus]")?.remove();
    for (const field of form.querySelectorAll(".field")) {
      const control = field.querySelector("[name]");
      const shown = field.querySelector(".field-error");
      // Typing in one field can make another wrong, but an empty one is not wrong until its turn has come.
      const isJudged = touched.has(field) || (control.type !== "checkbox" && control.value);
      if (!shown && !isJudged) continue;
      const id = `${control.id || field.id}-error`;
      const notes = (control.getAttribute("aria-describedby") ?? "").split(" ").filter((note) => note && note !== id);
      const problem = problems.get(control.name);
      shown?.remove();
      control.ariaInvalid = problem ? "true" : null;
      if (problem) {
        field.append(Object.assign(document.createElement("p"), { id, className: "field-error", textContent: problem }));
        notes.unshift(id);
        field.closest("details")?.setAttribute("open", "");
      }
      control.setAttribute("aria-describedby", notes.join(" "));
    }
  });
}
