const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const MIN_COLUMNS = 8;

/** The columns that a character takes, with the marks that combine with it. */
const cellWidth = (cell: string): number => (WIDE.test(cell) ? 2 : 1);
const widthOf = (cells: readonly string[]): number => cells.reduce((sum, cell) => sum + cellWidth(cell), 0);
// A tab stays in the line, but on the screen it must have a known width.
const textOf = (cells: readonly string[]): string => cells.join("").replaceAll("\t", " ");

/** The columns that a prompt takes, without its colour codes. */
export function promptWidth(prompt: string): number {
  return widthOf([...prompt.replace(/\x1b\[[\d;?]*[@-~]|\p{M}/gu, "")]);
}

/**
 * Keeps the screen in step with the line. It uses only backspace and space, which every terminal has. Those cannot
 * cross rows, so a long line scrolls sideways.
 */
export class LineDisplay {
  #shown: readonly string[] = [];
  #cursor = 0;
  #first = 0;

  /** What to send so that the part of `cells` around the cursor shows, within `columns`. */
  draw(cells: readonly string[], cursor: number, columns: number): string {
    const room = Math.max(columns, MIN_COLUMNS);
    const earliest = Math.min(this.#first, Math.max(0, cursor - 1));
    let [first, end, width] = [cursor, cursor, 0];
    while (first > earliest && width + cellWidth(cells[first - 1]) <= room) width += cellWidth(cells[--first]);
    while (end < cells.length && width + cellWidth(cells[end]) <= room) width += cellWidth(cells[end++]);
    while (first > 0 && width + cellWidth(cells[first - 1]) <= room) width += cellWidth(cells[--first]);
    this.#first = first;
    return this.#show(cells.slice(first, end), cursor - first);
  }

  /** What to send so that all of `cells` shows, wrapping if it must. The next drawing starts afresh. */
  finish(cells: readonly string[]): string {
    const output = this.#show(cells, cells.length);
    this.#shown = [];
    this.#cursor = this.#first = 0;
    return output;
  }

  #show(cells: readonly string[], cursor: number): string {
    const shown = this.#shown;
    let same = 0;
    while (same < cells.length && cells[same] === shown[same]) same++;
    const move = (from: number, to: number, over: readonly string[]): string =>
      to < from ? "\b".repeat(widthOf(over.slice(to, from))) : textOf(over.slice(from, to));
    let output = move(this.#cursor, cursor, cells);
    if (same < cells.length || same < shown.length) {
      const excess = Math.max(0, widthOf(shown) - widthOf(cells));
      output = move(this.#cursor, same, shown) + textOf(cells.slice(same));
      output += " ".repeat(excess) + "\b".repeat(excess) + move(cells.length, cursor, cells);
    }
    this.#shown = cells;
    this.#cursor = cursor;
    return output;
  }
}
