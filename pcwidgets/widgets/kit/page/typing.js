// The number beside a slider, Enter in a group of boxes, and keys that are not the notebook's.

function takeTyping(on, tell) {
  // ipywidgets would read 0,25 as 0 and round the rest, so the kernel is given the text instead.
  let before;
  const isNumber = node => node.matches(".widget-readout");
  const send = node => {
    const typed = node.textContent.trim();
    if (before === undefined) return;
    [node.textContent, before] = [before, undefined];
    if (typed) tell(node, { typed });
  };
  const selectAll = node => getSelection().selectAllChildren(node);
  on("beforeinput", ({ target }) => isNumber(target) && (before ??= target.textContent));
  on("focusin", ({ target }) => {
    if (isNumber(target)) setTimeout(() => target.matches(":focus") && before === undefined && selectAll(target));
  });
  on("blur", event => isNumber(event.target) && (event.stopPropagation(), send(event.target)), true);
  on("keydown", event => {
    const { target, key } = event;
    if (!isNumber(target) || !["Enter", "Escape"].includes(key)) return;
    event.preventDefault();
    event.stopPropagation();
    if (key === "Escape" && before !== undefined) target.textContent = "";
    send(target);
  }, true);

  // After the box's own change event, so that the kernel has the text before the click.
  on("keydown", ({ target, key }) => {
    const form = key === "Enter" && target.matches("input[type=text]") && target.closest(".pcw-form");
    if (!form) return;
    const boxes = [...form.querySelectorAll("input[type=text]")].filter(usable);
    const empty = boxes.find(box => !box.value && !box.placeholder.replace("\u200b", ""));
    setTimeout(() => (empty ? empty.focus() : form.querySelector(".mod-primary").click()));
  });

  // On a button, JupyterLab would take Enter to edit the cell, and D twice to delete it.
  on("keydown", event => {
    const shortcut = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    if (!shortcut && event.key !== "Escape") event.stopPropagation();
  });
}
