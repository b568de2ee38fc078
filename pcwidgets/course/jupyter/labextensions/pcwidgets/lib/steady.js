// Keeps the page still while outputs are replaced.
import { pause } from "./kernel.js";

const LONGEST = 5000; // ms that a still may hide a widget which is slow to draw

/** Makes up for each change of height above the reader. JupyterLab turns the browser's way off. */
export class Anchor {
  constructor(notebook) {
    this.scroller = notebook.outerNode;
    this.heights = new WeakMap();
    this.observer = new ResizeObserver(entries => this.resized(entries));
    notebook.disposed.connect(() => this.observer.disconnect());
  }

  /** Watches a cell whose outputs are about to be replaced. */
  watch(node) {
    if (!this.heights.has(node)) this.observer.observe(node);
    this.heights.set(node, node.getBoundingClientRect().height);
  }

  resized(entries) {
    const edge = this.scroller.getBoundingClientRect().top;
    const boxes = entries.map(({ target }) => [target, target.getBoundingClientRect()]);
    let shift = 0;
    for (const [node, { top, height }] of boxes.sort(([, a], [, b]) => a.top - b.top)) {
      const before = this.heights.get(node);
      this.heights.set(node, height);
      if (!before || !height) continue; // its tab was hidden, or is now
      // Under a widget that is being worked, the text may move; under a still, it may not.
      const reach = node.querySelector(".pcw-held") ? 0 : before;
      if (top - shift + reach < edge) shift += height - before;
    }
    if (shift) this.scroller.scrollTop += shift;
  }
}

const isDrawn = area =>
  !/^Loading widget/.test(area.querySelector(".jp-OutputArea-output")?.textContent ?? "") &&
  [...area.querySelectorAll(".bqplot")].every(
    figure => figure.querySelector("path.line[d]") || !figure.offsetParent || figure.closest(".pcw-behind"),
  );

/** Lays a cell's still over its outputs, and holds their height. Returns the way to let go. */
export function cover(area) {
  const box = area.getBoundingClientRect();
  if (!box.height || area.classList.contains("pcw-covered")) return async () => {};
  const still = area.querySelector(".jp-RenderedImage img");
  if (still) {
    const { left, top, width, height } = still.getBoundingClientRect();
    const place = { left: left - box.left, top: top - box.top, width, height };
    for (const [side, size] of Object.entries(place)) still.style[side] = `${size}px`;
    area.append(Object.assign(still, { className: "pcw-still" }));
  }
  area.style.setProperty("--pcw-held", `${box.height}px`);
  area.classList.add("pcw-held", "pcw-covered");

  return async () => {
    const deadline = performance.now() + LONGEST;
    let height;
    // Mathematics is typeset last, and shows as a change of height.
    while (performance.now() < deadline && area.isConnected) {
      const last = height;
      height = isDrawn(area) ? area.querySelector(".jp-OutputArea-child")?.scrollHeight ?? 0 : NaN;
      if (height === last) break;
      await pause(40);
    }
    still?.remove();
    area.classList.remove("pcw-covered");
    await pause(50);
    releaseOutOfSight(area);
  };
}

/** A widget that is shorter than its still keeps the room until the reader has moved on. */
function releaseOutOfSight(area) {
  const observer = new IntersectionObserver(entries => {
    if (entries.at(-1).isIntersecting) return;
    observer.disconnect();
    if (!area.classList.contains("pcw-covered")) area.classList.remove("pcw-held");
  });
  observer.observe(area);
}
