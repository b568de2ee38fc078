// A line drawn by hand on a plot. The page shows it as it grows, and the kernel gets it whole.

function takeStrokes(on, tell) {
  on("pointerdown", down => {
    const figure = down.target.closest(".pcw-sketchable .bqplot");
    const paper = figure?.querySelector(".plotarea_background");
    if (!paper || down.button) return;
    down.preventDefault();
    const trail = document.createElementNS(paper.namespaceURI, "polyline");
    const [stroke, life] = [[], new AbortController()];
    trail.classList.add("pcw-trail");
    paper.parentNode.append(trail);
    const extend = ({ clientX, clientY }) => {
      const [box, own] = [paper.getBoundingClientRect(), paper.getBBox()];
      stroke.push([(clientX - box.left) / box.width, (box.bottom - clientY) / box.height]);
      trail.setAttribute("points", stroke.map(([x, y]) => [x * own.width, (1 - y) * own.height]));
    };
    const finish = () => {
      life.abort();
      tell(figure, { stroke });
      setTimeout(() => trail.remove(), 300); // by when the kernel's curve has taken its place
    };
    figure.setPointerCapture(down.pointerId);
    figure.addEventListener("pointermove", extend, life);
    figure.addEventListener("lostpointercapture", finish, life);
    extend(down);
  });
}
