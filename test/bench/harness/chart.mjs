const ROW = 15;
const [LABEL_WIDTH, PLOT_WIDTH, TOP] = [430, 420, 52];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16];
const [WIN, LOSS] = ["#2a7ab0", "#c8502d"];

const escape = (text) => text.replace(/[<&]/g, (character) => (character === "<" ? "&lt;" : "&amp;"));

function xOf(ratio) {
  const [low, high] = [TICKS[0], TICKS.at(-1)];
  const share = Math.log(Math.min(Math.max(ratio, low), high) / low) / Math.log(high / low);
  return Math.round(LABEL_WIDTH + share * PLOT_WIDTH);
}

/** The rows of the page's tables that have a ratio, and either a target or a loss. */
function rowsOf(sections) {
  // The scale benchmark compares us with ourselves.
  return sections
    .filter((section) => !section.startsWith("## scale"))
    .flatMap((section) =>
      Array.from(section.matchAll(/^\| (.+?) \|.* ([\d.]+)× \| (?:([\d.]+)×)?.*$/gm), ([, title, ratio, target]) => ({
        label: `${section.match(/^## (.*)/)[1]}: ${title}`,
        ratio: Number(ratio),
        target: target && Number(target),
      })).filter(({ ratio, target }) => target || ratio < 1),
    );
}

/** An SVG bar chart of the ratios in the sections of the performance page. */
export function drawChart(sections) {
  const rows = rowsOf(sections);
  const [width, height] = [LABEL_WIDTH + PLOT_WIDTH + 50, TOP + rows.length * ROW + 10];
  const grid = TICKS.map(
    (tick) =>
      `<path d="M${xOf(tick)} ${TOP - 4}V${height - 8}" stroke="${tick === 1 ? "#555" : "#e2e2e2"}"/>` +
      `<text x="${xOf(tick)}" y="${TOP - 9}" text-anchor="middle">${tick}×</text>`,
  );
  const bars = rows.map(({ label, ratio, target }, index) => {
    const y = TOP + index * ROW;
    const [left, right] = [xOf(Math.min(ratio, 1)), xOf(Math.max(ratio, 1))];
    const shortLabel = label.length > 72 ? `${label.slice(0, 71)}…` : label;
    return (
      `<text x="${LABEL_WIDTH - 8}" y="${y + 10}" text-anchor="end">${escape(shortLabel)}</text>` +
      `<rect x="${left}" y="${y + 2}" width="${Math.max(right - left, 1)}" height="9" fill="${ratio < 1 ? LOSS : WIN}"/>` +
      (target ? `<path d="M${xOf(target)} ${y}v13" stroke="#000" stroke-width="2"/>` : "") +
      `<text x="${width - 6}" y="${y + 10}" text-anchor="end">${ratio.toFixed(2)}</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="11">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="12" y="20" font-size="13">Ours beside the best of the others. Blue: we win. Red: we lose. Black mark: the target.</text>`,
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
