// Stops the kernels that nobody is looking at, unless they hold work.
import { pause, report } from "./kernel.js";
import { Spare } from "./spare.js";

const MOST_HIDDEN = 2; // so that going between a lecture, its exercises and the contents is instant
const PATIENCE = 10000; // ms; a kernel that takes longer to answer is busy with someone's work

/** What the kernel holds, or null if it cannot say. */
export const enquire = kernel =>
  Promise.race([report(kernel), pause(PATIENCE).then(() => null)]).catch(() => null);

export class Housekeeper {
  constructor(sessions, { apputils, services }) {
    this.sessions = sessions;
    this.notices = apputils.Notification;
    this.spare = new Spare(sessions, services);
    this.pages = new Set(); // the one seen longest ago is first
    this.closing = new Map();
    this.tidying = Promise.resolve();
  }

  /** For a page that has just been shown, hidden or given a kernel. */
  note(page) {
    if (page.visible) this.pages.delete(page);
    this.pages.add(page);
    this.tidying = this.tidying.then(() => this.tidy()).catch(console.error);
  }

  async tidy() {
    const hidden = [...this.pages].filter(page => page.kernel && !page.visible);
    await Promise.all(hidden.slice(0, -MOST_HIDDEN).map(page => page.sleep()));
  }

  /** `starting` settles when a kernel that was on its way has come. */
  closed(page, path, starting) {
    this.pages.delete(page);
    if (!this.pages.size) this.spare.stop();
    const done = Promise.allSettled([starting]).then(() => this.stopUnlessUsed(path));
    this.closing.set(path, done.catch(console.error));
  }

  running(path) {
    return [...this.sessions.running()].find(session => session.path === path);
  }

  async stopUnlessUsed(path) {
    await this.sessions.refreshRunning();
    const model = this.running(path);
    if (!model) return;
    const options = { model, kernelConnectionOptions: { handleComms: false } };
    const session = this.sessions.connectTo(options);
    const held = await enquire(session.kernel);
    session.dispose();
    const stop = () => this.sessions.shutdown(model.id);
    if (held && !held.work) return stop();
    this.notices.info(`${model.name} keeps running, so that your work in it is not lost.`, {
      autoClose: 8000,
      actions: [{ label: "Stop it", callback: stop }],
    });
  }
}
