// The number beside a slider, Enter in a group of boxes, and keys that are not the notebook's.

function takeTyping(on, tell) {
  // ipywidgets would read 0,25 as 0 and round the rest, so the kernel is given the text instead.
  let before; // what it showed, once the student has begun to change it
  const isNumber = node => node.matches(".widget-readout");
  const send = node => {
    if (before === undefined) return;
    const typed = node.textContent.trim();
    if (typed && typed !== before) tell(node, { typed });
    [node.textContent, before] = [before, undefined];
  };
  const selectAll = ({ target }) => {
    if (isNumber(target) && before === undefined) getSelection().selectAllChildren(target);
  };
  on("click", selectAll);
  on("beforeinput", ({ target }) => isNumber(target) && (before ??= target.textContent));
  on("blur", event => isNumber(event.target) && (event.stopPropagation(), send(event.target)), true);
  on("keydown", event => {
    const { target, key } = event;
    if (!isNumber(target)) return;
    if (/^Arrow|Home|End/.test(key)) before ??= target.textContent;
    if (key.length === 1 || key === "Backspace") selectAll(event);
    if (key !== "Enter" && key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    if (key === "Escape" && before !== undefined) target.textContent = "";
    send(target);
  }, true);

  on("keydown", ({ target, key }) => {
    const form = key === "Enter" && target.matches("input[type=text]") && target.closest(".pcw-form");
    if (!form) return;
    const boxes = [...form.querySelectorAll("input[type=text]")].filter(usable);
    const empty = boxes.find(box => !box.value && !box.placeholder.replace("\u200b", ""));
    target.dispatchEvent(new Event("change", { bubbles: true })); // the text must arrive first
    if (empty) empty.focus();
    else form.querySelector(".mod-primary").click();
  }, true);

  // On a button, JupyterLab would take Enter to edit the cell, and D twice to delete it.
  on("keydown", event => {
    const shortcut = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    if (!shortcut && event.key !== "Escape") event.stopPropagation();
  });
}
