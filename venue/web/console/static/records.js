// Replaces the link to a list's totals with the totals themselves.
"use strict";

async function showTotals(link) {
  link.textContent = "Adding up…";
  const response = await fetch(link.href).catch(() => null);
  const page = response && new DOMParser().parseFromString(await response.text(), "text/html");
  const totals = page?.getElementById("totals"), problem = page?.querySelector("main [role=alert]");
  if (totals) link.replaceWith(...totals.childNodes);
  else if (problem) link.replaceWith(`No totals. ${problem.textContent}`);
  else link.textContent = "The totals could not be fetched. Try again";
}

document.querySelectorAll("#totals a").forEach(showTotals);
