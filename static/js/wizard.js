// The wizard's preview brings the server's verdict on every field. Show it beside those that have been typed in.
{
  const touched = new Set();
  document.addEventListener("input", ({ target }) => {
    for (const part of [target.closest(".wizard .field"), target.closest(".wizard .columns")]) if (part) touched.add(part);
  });

  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (!target.matches(".wizard-preview")) return;
    const problems = new Map([...target.querySelectorAll("[data-problems] li")].map((item) => [item.dataset.field, item.textContent]));
    for (const field of target.closest("form").querySelectorAll(".field")) {
      const control = field.querySelector("[name]");
      const shown = field.querySelector(".field-error");
      // Fields side by side are judged together, but an empty one is not wrong until its turn has come.
      const isJudged = touched.has(field) || (touched.has(field.closest(".columns")) && control.value);
      if (!shown && !isJudged) continue;
      const id = `${control.id || field.id}-error`;
      const notes = (control.getAttribute("aria-describedby") ?? "").split(" ").filter((note) => note && note !== id);
      const problem = problems.get(control.name);
      shown?.remove();
      control.ariaInvalid = problem ? "true" : null;
      if (problem) {
        field.append(Object.assign(document.createElement("p"), { id, className: "field-error", textContent: problem }));
        notes.unshift(id);
      }
      control.setAttribute("aria-describedby", notes.join(" "));
    }
  });
}
