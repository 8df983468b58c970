import { LimitError } from "@pike/core";

/** How a line ended. */
export type Ending = "enter" | "interrupt" | "end";

type Action =
  | "home"
  | "end"
  | "left"
  | "right"
  | "wordLeft"
  | "wordRight"
  | "older"
  | "newer"
  | "backspace"
  | "delete"
  | "killWord"
  | "killToHome"
  | "killToEnd";

/** Escape sequences are listed without their ESC. */
const KEYS: Record<Action, string[]> = {
  home: ["\x01", "[H", "OH", "[1~", "[7~"],
  end: ["\x05", "[F", "OF", "[4~", "[8~"],
  left: ["\x02", "[D", "OD"],
  right: ["\x06", "[C", "OC"],
  wordLeft: ["b", "[1;5D", "[1;3D"],
  wordRight: ["f", "[1;5C", "[1;3C"],
  older: ["\x10", "[A", "OA"],
  newer: ["\x0e", "[B", "OB"],
  backspace: ["\b", "\x7f"],
  delete: ["\x04", "[3~"],
  killWord: ["\x17"],
  killToHome: ["\x15"],
  killToEnd: ["\x0b"],
};
const ACTIONS = new Map(Object.entries(KEYS).flatMap(([action, keys]) => keys.map((key) => [key, action as Action])));
const MAX_ESCAPE_LENGTH = 32;
const MAX_CELL_LENGTH = 32;

/** Turns keys into a line, with Emacs keys, arrows and a history. */
export class LineEditor {
  /** The characters, each with the marks that combine with it. */
  cells: string[] = [];
  cursor = 0;
  /** A hidden line neither enters the history nor draws on it. */
  isHidden = false;
  readonly #history: string[] = [];
  readonly #maxBytes: number;
  readonly #maxHistory: number;
  #bytes = 0;
  #stepsBack = 0;
  #draft = "";
  #escape: string | undefined;

  constructor(maxLineBytes: number, maxHistory: number) {
    this.#maxBytes = maxLineBytes;
    this.#maxHistory = maxHistory;
  }

  /** Takes one code point. */
  press(key: string): Ending | undefined {
    if (this.#escape !== undefined && key >= " ") return void this.#continueEscape(this.#escape + key);
    this.#escape = key === "\x1b" ? "" : undefined;
    if (key === "\r" || key === "\n") return "enter";
    if (key === "\x03") return "interrupt";
    if (key === "\x04" && this.cells.length === 0) return "end";
    if (key === "\t" || !/\p{Cc}/u.test(key)) this.#insert(key);
    else this.#act(ACTIONS.get(key));
    return undefined;
  }

  /** Returns the line, and starts a new one. */
  accept(): string {
    const line = this.cells.join("");
    if (!this.isHidden && line.trim() !== "" && line !== this.#history.at(-1)) this.#history.push(line);
    if (this.#history.length > this.#maxHistory) this.#history.shift();
    this.clear();
    return line;
  }

  clear(): void {
    this.#remove(0, this.cells.length);
    this.#stepsBack = 0;
    this.#draft = "";
  }

  #continueEscape(sequence: string): void {
    const isPartial = sequence.length < MAX_ESCAPE_LENGTH && /^(O|\[[ -?]*)$/.test(sequence);
    this.#escape = isPartial ? sequence : undefined;
    if (!isPartial) this.#act(ACTIONS.get(sequence));
  }

  #act(action: Action | undefined): void {
    const { cursor } = this;
    const { length } = this.cells;
    if (action === "home") this.cursor = 0;
    else if (action === "end") this.cursor = length;
    else if (action === "left") this.cursor = Math.max(cursor - 1, 0);
    else if (action === "right") this.cursor = Math.min(cursor + 1, length);
    else if (action === "wordLeft") this.cursor = this.#pastWord(-1);
    else if (action === "wordRight") this.cursor = this.#pastWord(1);
    else if (action === "older") this.#recall(this.#stepsBack + 1);
    else if (action === "newer") this.#recall(this.#stepsBack - 1);
    else if (action === "backspace") this.#remove(Math.max(cursor - 1, 0), cursor);
    else if (action === "delete") this.#remove(cursor, cursor + 1);
    else if (action === "killWord") this.#remove(this.#pastWord(-1), cursor);
    else if (action === "killToHome") this.#remove(0, cursor);
    else if (action === "killToEnd") this.#remove(cursor, length);
  }

  #insert(character: string): void {
    const size = Buffer.byteLength(character);
    if (this.#bytes + size > this.#maxBytes) {
      throw new LimitError("Cannot read a line so long", { limit: "maxLineBytes", max: this.#maxBytes });
    }
    this.#bytes += size;
    const combines =
      this.cursor > 0 && /\p{M}/u.test(character) && this.cells[this.cursor - 1].length < MAX_CELL_LENGTH;
    if (combines) this.cells[this.cursor - 1] += character;
    else this.cells.splice(this.cursor++, 0, character);
  }

  #remove(start: number, end: number): void {
    this.#bytes -= Buffer.byteLength(this.cells.splice(start, end - start).join(""));
    this.cursor = start;
  }

  #pastWord(step: 1 | -1): number {
    let at = this.cursor;
    const ahead = (): string | undefined => this.cells[step < 0 ? at - 1 : at];
    while (ahead() === " ") at += step;
    while (ahead() !== undefined && ahead() !== " ") at += step;
    return at;
  }

  #recall(stepsBack: number): void {
    if (this.isHidden || stepsBack < 0 || stepsBack > this.#history.length) return;
    if (this.#stepsBack === 0) this.#draft = this.cells.join("");
    this.#stepsBack = stepsBack;
    this.#remove(0, this.cells.length);
    for (const character of stepsBack === 0 ? this.#draft : this.#history.at(-stepsBack)!) this.#insert(character);
  }
}
