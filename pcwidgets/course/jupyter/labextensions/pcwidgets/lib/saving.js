// What is saved of a course notebook, and whether it is worth asking the student to save.
import { sourceOf } from "./shipped.js";
import { gist, joined } from "./stills.js";

const PASSING = ["collapsed", "execution", "jp-MarkdownHeadingCollapsed", "jupyter", "scrolled"];
const OF_THE_MACHINE = ["kernelspec", "language_info", "orig_nbformat", "trusted"];

const lasting = metadata =>
  Object.entries(metadata)
    .filter(([key]) => !PASSING.includes(key) && !OF_THE_MACHINE.includes(key))
    .sort();

/** All that starting the page again would not bring back. */
function essence(model, shipped) {
  const cells = [...model.cells].filter(cell => sourceOf(cell).trim());
  const own = cell => cell.type === "code" && !shipped.has(cell);
  return JSON.stringify([
    lasting(model.metadata),
    cells.map(cell => [cell.type, sourceOf(cell), lasting(cell.metadata)]),
    cells.filter(own).map(cell => gist(cell.outputs.toJSON())),
    cells.filter(own).map(cell => cell.executionCount),
  ]);
}

/** Calls `reread()` when the file is read again. JupyterLab has no hook for either wrapping. */
export function watchSaving(context, shipped, stills, reread) {
  const { model } = context;
  const [toJSON, fromJSON] = [model.toJSON.bind(model), model.fromJSON.bind(model)];
  let saved = essence(model, shipped);
  let saving = saved;

  model.toJSON = () => {
    const notebook = toJSON();
    // Someone who saves the widgets' state wants their views too.
    if (notebook.metadata.widgets) return notebook;
    for (const cell of notebook.cells) {
      const source = joined(cell.source);
      if (cell.outputs && shipped.hasSource(source)) {
        cell.outputs = stills.withoutWidgets(source, cell.outputs);
      }
    }
    return notebook;
  };
  model.fromJSON = notebook => {
    fromJSON(notebook);
    saved = essence(model, shipped);
    reread();
  };

  function review() {
    if (!model.isDisposed && model.dirty && essence(model, shipped) === saved) model.dirty = false;
  }
  context.saveState.connect((_, state) => {
    if (state === "started") saving = essence(model, shipped);
    if (state === "completed") saved = saving;
    if (state === "completed") review();
  });
  // Not at once, since the change that set the flag may be half made.
  model.stateChanged.connect((_, { name }) => name === "dirty" && queueMicrotask(review));
  review();
}
