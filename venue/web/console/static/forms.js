// Has the venue check an action's form while it is filled in. The venue checks it again when it is sent.
"use strict";

(() => {
  const PAUSE_MS = 250;
  const form = document.getElementById("action");
  // A field's problem is shown only once the user has left the field, or if it was shown when the page was opened.
  const left = new Set([...form.querySelectorAll("[data-field]")].filter((each) => each.querySelector(".problem").textContent));
  let timer;
  let latest = 0;

  function show(page) {
    for (const field of form.querySelectorAll("[data-field]")) {
      const problem = field.querySelector(".problem");
      const text = left.has(field) ? page.getElementById(problem.id).textContent : "";
      if (problem.textContent !== text) problem.textContent = text;
      field.querySelector("[id^=field-]")?.setAttribute("aria-invalid", String(Boolean(text)));
    }
    for (const part of form.querySelectorAll("[data-check]")) {
      const text = page.getElementById(part.id).textContent;
      if (part.textContent !== text) part.textContent = text;
    }
    // Another participant has other short codes.
    for (const list of form.querySelectorAll("datalist")) {
      const fresh = page.getElementById(list.id);
      if (!list.isEqualNode(fresh)) list.replaceWith(fresh);
    }
    // Another case has other parties, and so other dealers to poll.
    const [rows, freshRows] = [form, page].map((each) => each.querySelector(".poll tbody"));
    if (rows && rows.textContent !== freshRows.textContent && !rows.contains(document.activeElement)) rows.replaceWith(freshRows);
  }

  async function check() {
    const number = ++latest;
    const body = new URLSearchParams(new FormData(form));
    body.set("_step", "check");
    const response = await fetch(form.getAttribute("action"), { method: "POST", body });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (number === latest && page.getElementById("action")) show(page);
  }

  function checkSoon() {
    latest++;
    clearTimeout(timer);
    // The header says when the venue cannot be reached.
    if ("checks" in form.dataset) timer = setTimeout(() => check().catch(() => {}), PAUSE_MS);
  }

  form.addEventListener("input", checkSoon);
  form.addEventListener("focusout", (event) => {
    const field = event.target.closest("[data-field]");
    if (field && !field.contains(event.relatedTarget) && !left.has(field)) {
      left.add(field);
      checkSoon();
    }
  });
  for (const button of form.querySelectorAll("[data-now]")) {
    button.addEventListener("click", () => {
      button.previousElementSibling.value = document.getElementById("clock").dataset.time;
      checkSoon();
    });
  }
  if (!form.querySelector(".error:not(:empty), .problem:not(:empty)") && form.checkValidity()) checkSoon();
})();
