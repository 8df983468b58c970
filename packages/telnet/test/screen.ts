/** The rows that a terminal shows after `output`, and the cursor's column. */
export function render(output) {
  const rows = [[]];
  let column = 0;
  for (const character of output) {
    if (character === "\n") rows.push([]);
    else if (character === "\r") column = 0;
    else if (character === "\b") column--;
    else rows.at(-1)[column++] = character;
  }
  return { rows: rows.map((row) => row.join("").trimEnd()), column };
}
