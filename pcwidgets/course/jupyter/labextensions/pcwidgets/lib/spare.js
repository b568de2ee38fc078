// One kernel that has done its imports, waiting for the next lecture. They are most of a start.
import { warm } from "./kernel.js";

const NAME = "Ready for the next lecture"; // in JupyterLab's list of kernels
// A kernel returns to its first folder when it is restarted, so a spare suits only that folder.
const spareFor = path => path.replace(/[^/]*$/, ".spare-kernel");
const isSpare = ({ path }) => path === spareFor(path);

export class Spare {
  constructor(sessions, { SessionAPI }) {
    Object.assign(this, { sessions, api: SessionAPI, turn: Promise.resolve() });
  }

  /** One at a time. After a failure JupyterLab starts the kernel itself, or says why not. */
  inTurn(action) {
    const listed = () => this.api.listRunning(this.sessions.serverSettings);
    return (this.turn = this.turn.then(listed).then(action).catch(console.warn));
  }

  /** Gives a notebook the spare, or else starts its kernel before the prose is typeset. */
  supply({ path, name, type }, kernel) {
    return this.inTurn(running => {
      if (running.some(session => session.path === path)) return;
      const { serverSettings } = this.sessions;
      const spare = running.find(x => x.path === spareFor(path) && x.kernel?.name === kernel);
      if (spare) return this.api.updateSession({ id: spare.id, path, name, type }, serverSettings);
      return this.api.startSession({ path, name, type, kernel: { name: kernel } }, serverSettings);
    });
  }

  prepare(path, kernel) {
    if (!/(^|\/)lectures\/[^/]*$/.test(path)) return;
    this.inTurn(async running => {
      if (running.some(isSpare)) return;
      const session = await this.sessions.startNew(
        { path: spareFor(path), name: NAME, type: "", kernel: { name: kernel } },
        { kernelConnectionOptions: { handleComms: false } },
      );
      Promise.allSettled([warm(session.kernel)]).then(() => session.dispose());
    });
  }

  stop() {
    return this.inTurn(running =>
      Promise.all(running.filter(isSpare).map(({ id }) => this.sessions.shutdown(id))),
    );
  }
}
