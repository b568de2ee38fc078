// Names and roles that ipywidgets and bqplot leave out, and subscripts in the names of axes.

const SCROLLERS = ".pcw-scroll, .pcw-formula, .pcw-judgement, :is(.pcw-reading, .pcw-equations) > div";

function describe(root) {
  const each = (selector, values) =>
    root.querySelectorAll(selector).forEach((node, k) => setAttributes(node, values(node, k)));
  const nameOf = node => node.closest(".widget-slider").querySelector("label").textContent;
  each(".noUi-handle", node => ({ "aria-label": nameOf(node) }));
  each(".widget-readout", node => ({ role: "textbox", "aria-label": `${nameOf(node)}, typed`, spellcheck: false }));
  each(".widget-toggle-button", node => ({ "aria-pressed": node.matches(".mod-active") }));
  each(".widget-play button", (_, k) => ({ "aria-label": ["Play or pause", "Stop", "Repeat"][k % 3] }));
  each(".pcw-tab-bar", () => ({ role: "tablist" }));
  each(".pcw-tab-bar button", node => ({ role: "tab", "aria-selected": node.matches(".pcw-on") }));
  each(".pcw-live", () => ({ role: "status" }));
  each(".bqplot", node => {
    const [x, y] = [...node.querySelectorAll(".axislabel")].map(name => name.textContent).sort();
    const title = node.parentElement.querySelector(".pcw-legend b")?.textContent ?? "";
    return { role: "img", "aria-label": `Plot ${title}, with the axes ${x} and ${y}` };
  });
  const overflows = node =>
    node.scrollHeight > node.clientHeight + 1 || node.scrollWidth > node.clientWidth + 1;
  for (const node of root.querySelectorAll(SCROLLERS))
    if (!node.hasAttribute("tabindex") && overflows(node)) node.tabIndex = 0;
}

function lowerSubscripts(label) {
  const pieces = label.textContent.split(/_([A-Za-z0-9]+)/);
  if (pieces.length < 2) return;
  label.replaceChildren(
    ...pieces.map((words, k) => {
      const span = document.createElementNS(label.namespaceURI, "tspan");
      span.textContent = words;
      setAttributes(span, k % 2 ? { dy: 3, "font-size": 9 } : { dy: k ? -3 : 0 });
      return span;
    }),
  );
}
