// One tab of a course notebook: its Start button, its sign, and the look of its cells.
import { pause } from "./kernel.js";
import { Anchor, cover } from "./steady.js";
import { VIEW } from "./stills.js";

const SHOWN_OR_HIDDEN = ["after-attach", "after-show", "after-hide"];
const SIGNS_OF_LIFE = ["pointermove", "pointerdown", "keydown", "wheel"];

export class View {
  constructor(panel, page, { ui, messaging }) {
    this.panel = panel;
    this.notebook = panel.content;
    this.anchor = new Anchor(this.notebook);
    panel.addClass("pcw-page");

    const start = new ui.ToolbarButton({
      label: "Start",
      tooltip: "Run this notebook without moving the page",
      className: "pcw-start",
      onClick: () => page.start(),
    });
    if (!panel.toolbar.insertAfter("cellType", "pcwidgets-start", start)) {
      panel.toolbar.addItem("pcwidgets-start", start);
    }

    this.sign = Object.assign(document.createElement("div"), { className: "pcw-page-sign" });
    this.sign.setAttribute("role", "status");
    panel.node.append(this.sign);

    messaging.MessageLoop.installMessageHook(panel, (_, { type }) => {
      if (SHOWN_OR_HIDDEN.includes(type)) setTimeout(() => page.shownOrHidden());
      return true;
    });
    for (const type of SIGNS_OF_LIFE) {
      panel.node.addEventListener(type, () => page.touched(), { passive: true, capture: true });
    }
    panel.disposed.connect(() => page.views.delete(this));

    // Older JupyterLabs take cells off the page as they scroll away, where no plot can be laid out.
    const config = this.notebook.notebookConfig;
    if (config.windowingMode === "full") {
      this.notebook.notebookConfig = { ...config, windowingMode: "defer" };
    }
  }

  get visible() {
    return this.panel.isVisible;
  }

  widgetOf(cell) {
    return this.notebook.widgets.find(widget => widget.model === cell);
  }

  /** With a `cell`, the sign offers to go there. */
  say(words, { busy = false, cell } = {}) {
    const button = (textContent, onclick) =>
      Object.assign(document.createElement("button"), { textContent, onclick });
    const go = button("Show", () => this.notebook.scrollToCell(this.widgetOf(cell), "center"));
    const close = button("Close", () => this.say(""));
    this.sign.classList.toggle("pcw-busy", busy);
    this.sign.replaceChildren(...[words, cell && go, words && !busy && close].filter(Boolean));
  }

  mark(className, test) {
    for (const widget of this.notebook.widgets) widget.toggleClass(className, test(widget.model));
  }

  /** Whether any of the cell, or anything after it, is on the screen. */
  hasNotPassed(cell) {
    const bottom = this.widgetOf(cell).node.getBoundingClientRect().bottom;
    return bottom > this.notebook.node.getBoundingClientRect().top;
  }

  /** Holds the cell as it looks now. Returns the way to let go. */
  hold(cell) {
    const widget = this.widgetOf(cell);
    this.anchor.watch(widget.node);
    return cover(widget.outputArea.node);
  }

  /** Resolves once ipywidgets has finished asking the kernel what it holds. */
  async widgetManager() {
    const { rendermime } = this.notebook;
    for (let tries = 0; tries < 300 && rendermime.getFactory(VIEW); tries++) {
      // It is reached only through private names. Without them the page starts, but later.
      const renderer = rendermime.createRenderer(VIEW);
      const manager = await Promise.race([renderer._manager?.promise, pause(20)]);
      renderer.dispose();
      if (manager?.restoredStatus && !manager._kernelRestoreInProgress) return manager;
      await pause(20);
    }
  }
}
