// Writes the format that src/tables/unpack.ts reads and describes.
const [SKIP, RUN, REMOVE, FIRST_DELTA] = [0, 1, 2, 3];
const PAGE_KEYS = 64;

function digits(number) {
  let text = String.fromCharCode(0x5d + (number % 34));
  for (let rest = Math.floor(number / 34); rest > 0; rest = Math.floor(rest / 57)) {
    text = String.fromCharCode(0x23 + (rest % 57)) + text;
  }
  return text;
}

const changedKeys = (map, base) =>
  [...new Set([...map.keys(), ...base.keys()])].filter((key) => map.get(key) !== base.get(key)).sort((a, b) => a - b);

/** The changes that turn the map `base` into `map`. */
export const pack = (map, base = new Map()) => packKeys(changedKeys(map, base), map, 0);

/** The same, page by page. */
export function packPages(map, base = new Map()) {
  const pages = new Map([[0, []]]);
  for (const key of changedKeys(map, base)) {
    const page = key < 256 ? 0 : Math.floor(key / PAGE_KEYS);
    if (!pages.has(page)) pages.set(page, []);
    pages.get(page).push(key);
  }
  return [...pages]
    .map(([page, keys]) => (page > 0 ? `!${page.toString(36)}#` : "") + packKeys(keys, map, PAGE_KEYS * page))
    .join("");
}

function packKeys(keys, map, firstKey) {
  const numbers = [];
  let [next, previous] = [firstKey, 0];
  for (let i = 0; i < keys.length;) {
    if (keys[i] !== next) numbers.push(SKIP, keys[i] - next);
    next = keys[i];
    let run = 0;
    while (keys[i + run] === next + run && map.get(next + run) === previous + run + 1) run++;
    const count = run > 2 ? run : 1;
    const delta = map.get(next) - previous;
    if (run > 2) numbers.push(RUN, run);
    else if (map.has(next)) numbers.push(FIRST_DELTA + (delta < 0 ? -2 * delta - 1 : 2 * delta));
    else numbers.push(REMOVE);
    previous = map.get(next + count - 1) ?? previous;
    next += count;
    i += count;
  }
  return numbers.map(digits).join("");
}
