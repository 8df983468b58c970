// Inputs are strings of one character a byte.
const BYTES = [0, 1, 2, 9, 10, 13, 32, 0x7f, 0x80, 0x81, 0x84, 0xc0, 0xfe, 0xff];
const NUMBERS = [0, -1, 255, 256, 65_535, 65_536, 2 ** 31, 2 ** 32, 2 ** 53, 2n ** 64n, "1e9", "00", "9".repeat(400)];
const UNICODE = ["é", "İ", "ß", "\u2028", "\ufeff", "😀"].map((text) => Buffer.from(text).toString("latin1"));
const WORDS = ["__proto__", "constructor", "\r\n", "\xff\xff\xff\xff", "\x7f\xff\xff\xff", "\0\0\0\0", ...UNICODE];

/** Seeded damage to inputs. */
export class Mutator {
  #state;
  #words;

  constructor(seed, words = []) {
    this.#state = seed;
    this.#words = [WORDS, ...(words.length > 0 ? [words, words] : [])];
  }

  below(limit) {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** `input` after one to four edits, which may borrow from `other`. */
  damage(input, other) {
    for (let edits = 1 + this.below(1 + this.below(4)); edits > 0; edits--) input = this.#edit(input, other);
    return input;
  }

  /** A function that grows `input` to a size by repeating one stretch (a long run) or two (deep nesting). */
  pump(input) {
    const first = this.#stretch(input, 0);
    const second = this.below(3) === 0 ? this.#stretch(input, first.end) : { start: first.end, end: first.end };
    const [opening, closing] = [first, second].map(({ start, end }) => input.slice(start, end));
    return (size) => {
      const times = Math.ceil(size / (opening.length + closing.length || 1));
      const middle = input.slice(first.end, second.start);
      return (
        input.slice(0, first.start) + opening.repeat(times) + middle + closing.repeat(times) + input.slice(second.end)
      );
    };
  }

  #stretch(input, from) {
    const start = from + this.below(input.length - from || 1);
    return { start, end: Math.min(input.length, start + 1 + this.below(this.pick([1, 4, 16, 64]))) };
  }

  #edit(input, other) {
    const { start, end } = this.#stretch(input, 0);
    const put = (text, upTo = start + 1) => input.slice(0, start) + text + input.slice(upTo);
    const byte = (code) => String.fromCharCode(code & 255);
    switch (this.below(12)) {
      case 0:
        return put(byte(this.below(256)));
      case 1:
        return put(byte(this.pick(BYTES)));
      case 2:
        return put(byte(input.charCodeAt(start) ^ (1 << this.below(8))));
      case 3:
        return put(byte(input.charCodeAt(start) + this.below(9) - 4));
      case 4:
        return put(byte(32 + this.below(95)), start + this.below(2));
      case 5:
        return put("", end);
      case 6:
        return put(input.slice(start, end), start);
      case 7:
        return put(this.pick(this.pick(this.#words)), this.pick([start, end]));
      case 8: {
        const word = this.pick(this.pick(this.#words));
        return put(word, start + word.length);
      }
      case 9:
        return input.slice(0, start) + input.slice(start).replace(/\d+/, String(this.pick(NUMBERS)));
      case 10: {
        const borrowed = this.#stretch(other, 0);
        return put(other.slice(borrowed.start, borrowed.end), this.pick([start, end]));
      }
      default:
        return input.slice(0, start) + (this.below(2) ? other.slice(this.below(other.length + 1)) : "");
    }
  }
}
