// Conveniences only: every page can be read, and every fold opened, without this script.
"use strict";

function enlarge(link) {
  const small = link.querySelector("img");
  const width = Number(small.getAttribute("width")) || small.naturalWidth;
  const filling = Math.min(innerWidth - 32, ((innerHeight - 80) * small.width) / small.height);
  const large = Object.assign(new Image(), { src: small.src, alt: small.alt });
  large.style.width = `${Math.max(width, Math.min(filling, 3 * width))}px`;
  const dialog = document.createElement("dialog");
  dialog.setAttribute("aria-label", "Enlarged picture");
  dialog.innerHTML = '<button autofocus>Close</button><div tabindex="0"></div>';
  dialog.lastChild.append(large);
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.picture");
  if (link && window.HTMLDialogElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    enlarge(link);
  }
});

// A keyboard can scroll only what it can reach.
function offerScrolling() {
  for (const box of document.querySelectorAll(".scroll, .cell")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}
document.fonts.ready.then(offerScrolling);
for (const type of ["load", "resize", "toggle"]) addEventListener(type, offerScrolling, true);

// Paper cannot unfold an explanation.
const opened = [];
addEventListener("beforeprint", () => {
  opened.push(...document.querySelectorAll("main details:not([class]):not([open])"));
  for (const fold of opened) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of opened.splice(0)) fold.open = false;
});
