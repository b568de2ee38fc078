// While a prediction is open, the figure after it is blurred. A click or the focus lifts that.

function veilNext(root, signal) {
  let area;
  const lift = () => area?.removeAttribute("data-pcw-veiled");
  signal.addEventListener("abort", lift);
  return () => {
    if (!root.matches(".pcw-veiling")) return lift();
    if (area) return;
    let cell = root.closest(".jp-Cell");
    do cell = cell?.nextElementSibling;
    while (cell && !cell.matches(".jp-CodeCell"));
    area = cell?.querySelector(".jp-OutputArea");
    area?.setAttribute("data-pcw-veiled", "");
    for (const kind of ["pointerdown", "focusin"]) area?.addEventListener(kind, lift, { signal, capture: true });
  };
}
