// What the page asks of a kernel. pcwidgets/course/kernel.py is the other end.

export const pause = ms => new Promise(resolve => setTimeout(resolve, ms));

// The notebook's folder is off the path while this imports, and no name is left in the notebook.
// An empty entry in PYTHONPATH puts the folder first, by its full name.
const LOAD = `
import os, sys
path = sys.path[:]
named = os.environ.get("PYTHONPATH", "/").split(os.pathsep)
folder = ["", ".", *(os.getcwd() for x in named if os.path.abspath(x) == os.getcwd())]
sys.path[:] = [place for place in path if place not in folder]
try:
    from pcwidgets.course.kernel import watch
finally:
    sys.path[:] = path
watch(*folder)
`;
const WATCH = `__import__("sys").modules["pcwidgets.course.kernel"].watch()`;
const OUTPUTS = ["execute_result", "display_data", "stream", "error"];
// JSON's strings are Python's too, so that text reaches the kernel as text.
const quoted = JSON.stringify;

export class Refusal extends Error {}

async function evaluate(kernel, expression) {
  const { language_info } = await kernel.info;
  if (language_info.name !== "python") throw new Refusal("its kernel is not Python");
  const request = {
    code: `exec(${quoted(LOAD)}, {})`,
    user_expressions: { expression },
    silent: true,
    stop_on_error: false,
  };
  const { content } = await kernel.requestExecute(request, true, { pcwidgets: true }).done;
  const result = content.user_expressions?.expression ?? content;
  if (result.ename === "ModuleNotFoundError") {
    throw new Refusal("its kernel does not have this version of pcwidgets");
  }
  if (result.status !== "ok") throw new Refusal(result.evalue ?? "its kernel was interrupted");
  return result.data["text/plain"];
}

/** Keeps the notebook's folder from the course's imports, and tells what the kernel holds. */
export const report = async kernel => JSON.parse(await evaluate(kernel, `${WATCH}.report()`));

export const warm = kernel => evaluate(kernel, `${WATCH}.warm()`);

export const putBack = (kernel, cell, settings) =>
  evaluate(kernel, `${WATCH}.put_back(${quoted(cell.id)}, ${quoted(settings)})`);

/** Runs a cell's source out of sight, so that its old outputs stay until the new ones are whole. */
export async function outputsOf(kernel, cell, code) {
  const request = { code, store_history: false, allow_stdin: false, stop_on_error: false };
  const future = kernel.requestExecute(request, true, { cellId: cell.id, pcwidgets: true });
  const outputs = [];
  future.onIOPub = ({ header: { msg_type }, content: { transient, ...content } }) => {
    if (OUTPUTS.includes(msg_type)) outputs.push({ ...content, output_type: msg_type });
  };
  return { reply: (await future.done).content, outputs };
}
