import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { drawChart } from "./chart.mjs";

const PAGE = new URL("../../../docs/performance.md", import.meta.url);

const formatFigure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export function formatTable(rows) {
  const lines = rows.map(({ title, unit, value, rivals, ratio, goal }) => [
    title,
    `${formatFigure(value)} ${unit}`,
    rivals.map((rival) => `${rival.name} ${formatFigure(rival.value)}`).join("; "),
    ratio === undefined ? "" : `${ratio.toFixed(2)}×`,
    goal ? `${goal.text}: ${goal.isMet ? "met" : "**missed**"}` : "",
  ]);
  return [["Measurement", "Ours", "Others", "Ratio", "Target"], Array(5).fill("---"), ...lines]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** Replaces the section `## name` of the performance page, keeping the sections in alphabetical order, and redraws the chart. */
export function writeSection(name, method, rows) {
  const [introduction, ...sections] = readFileSync(PAGE, "utf8").split(/^(?=## )/m);
  const machine = `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0].model.trim()}`;
  const section = `## ${name}\n\n${formatTable(rows)}\n\n${method.trim()}\n\n\`npm run bench -- ${name}\`, ${machine}.`;
  const current = [...sections.filter((text) => !text.startsWith(`## ${name}\n`)), section].sort();
  writeFileSync(new URL("performance.svg", PAGE), drawChart(current));
  writeFileSync(PAGE, [introduction, ...current].map((text) => text.trim()).join("\n\n") + "\n");
}
