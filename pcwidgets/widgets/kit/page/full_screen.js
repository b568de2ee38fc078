// The whole widget, enlarged to fill the screen.

const DESIGNED = { width: 940, height: 528 };

function fullScreenButton(root, signal) {
  const button = document.createElement("button");
  button.className = "jupyter-widgets jupyter-button";
  const isFull = () => document.fullscreenElement === root;
  function follow() {
    button.textContent = isFull() ? "Leave full screen" : "Full screen";
    const fits = Math.min(innerWidth / DESIGNED.width, innerHeight / DESIGNED.height);
    root.style.zoom = isFull() ? Math.max(1, fits) : "";
    // bqplot measures itself in enlarged pixels, and would then be enlarged a second time.
    for (const figure of root.querySelectorAll(".bqplot")) {
      const unzoomed = () => new DOMRect(0, 0, figure.clientWidth, figure.clientHeight);
      if (isFull()) figure.getBoundingClientRect = unzoomed;
      else delete figure.getBoundingClientRect;
    }
  }
  button.hidden = !document.fullscreenEnabled;
  button.onclick = () => (isFull() ? document.exitFullscreen() : root.requestFullscreen());
  root.addEventListener("fullscreenchange", follow, { signal });
  addEventListener("resize", follow, { signal });
  follow();
  return button;
}
