// Which cells may run unasked. Only their text counts, since anyone can write a path or a flag.

export const sourceOf = cell => cell.sharedModel.getSource();
export const codeCells = model =>
  [...model.cells].filter(cell => cell.type === "code" && sourceOf(cell).trim());

export const usesTheCourse = model =>
  codeCells(model).some(cell => /\bimport pcwidgets\b|\bfrom pcwidgets\b/.test(sourceOf(cell)));

export const isQuiz = model =>
  model.getMetadata("pcwidgets")?.quiz !== undefined ||
  codeCells(model).some(cell => /start_quiz\(|^\s*%%\s*(answer|student)\b/i.test(sourceOf(cell)));

export const IMPORT = "import pcwidgets as pc";

export class Shipped {
  /** A cell that is `alone` needs only the import. One that `follows` uses earlier results. */
  constructor({ alone, follows }) {
    this.alone = new Set(alone);
    this.follows = new Set(follows);
  }

  hasSource(source) {
    return this.alone.has(source) || this.follows.has(source);
  }

  has(cell) {
    return this.hasSource(sourceOf(cell));
  }

  isLoneWidget(cell) {
    return this.alone.has(sourceOf(cell)) && /^pc\.[A-Z]/.test(sourceOf(cell));
  }

  /** The cells that must wait: those that are not ours, and ours that may need their results. */
  waiting(cells, hasRun) {
    const waiting = new Set();
    let imported = false;
    for (const cell of cells) {
      const imports = sourceOf(cell).startsWith(IMPORT);
      const independent = this.alone.has(sourceOf(cell)) && (imported || imports);
      const ready = independent || (this.has(cell) && imported && !waiting.size);
      if (ready || hasRun(cell)) imported ||= imports;
      else waiting.add(cell);
    }
    return waiting;
  }
}
