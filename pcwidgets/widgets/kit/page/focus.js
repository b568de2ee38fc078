// A control that is hidden, disabled or redrawn while it has the focus hands it on.

const HEIRS = [".pcw-answer input", ".pcw-options button", "input[type=text]", ".pcw-outcomes [data-pick]", ".mod-primary", "button"];

function keepFocus(root, on) {
  let held;
  on("focusin", ({ target }) => {
    const around = [];
    for (let node = target; node !== root; node = node.parentElement) around.push(node.parentElement);
    held = { target, around };
  });
  // If it is still there a moment later, it was the user who left it.
  on("focusout", ({ target }) =>
    setTimeout(() => {
      if (held?.target === target && usable(target) && !target.matches(":focus")) held = undefined;
    }),
  );

  const first = (scope, selector) =>
    [...scope.querySelectorAll(selector)].find(node => usable(node) && !node.closest(".pcw-foot"));

  function heir({ target, around }) {
    const { pick } = target.dataset;
    const twin = pick && first(root, `[data-pick="${CSS.escape(pick)}"]`);
    const groups = around.filter(node => node.isConnected && node.matches(".pcw-task, .pcw"));
    return twin || groups.flatMap(group => HEIRS.map(kind => first(group, kind))).find(Boolean);
  }

  return () => {
    if (!held || usable(held.target)) return;
    const now = document.activeElement;
    if (now === held.target || now === document.body || now.contains(root)) heir(held)?.focus();
    else held = undefined;
  };
}
