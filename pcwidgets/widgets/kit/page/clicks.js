// Clicks on drawings and plots, and the second click of a double one.

function takeClicks(on, tell) {
  let first;
  on("click", event => {
    const target = event.target.closest("button, [data-pick]");
    // By the second click, what was clicked may have become something else.
    const changed = target !== first?.target || target?.textContent !== first.words;
    if (event.detail < 2) first = { target, words: target?.textContent };
    else if (target && (changed || target.matches(".pcw-options *, .pcw-once, [data-pick]")))
      event.stopPropagation();
  }, true);

  on("click", ({ target, clientX, clientY, detail }) => {
    const pick = target.closest("[data-pick]");
    if (pick) return tell(pick, { pick: pick.dataset.pick });
    const paper = target.closest(".pcw-clickable .bqplot")?.querySelector(".plotarea_background");
    if (!paper || detail > 1) return;
    const { left, bottom, width, height } = paper.getBoundingClientRect();
    tell(paper.closest(".bqplot"), {
      across: (clientX - left) / width,
      up: (bottom - clientY) / height,
      shape: width / height,
    });
  });

  on("keydown", event => {
    if (!event.target.matches("[data-pick]") || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    tell(event.target, { pick: event.target.dataset.pick });
  });
}
