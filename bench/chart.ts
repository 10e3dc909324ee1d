// Draws the listing and walking times as bars, in SVG.

import type { Results } from "./tables.ts";

const COLUMN = 450, LABEL = 190, BAR = 190, LINE = 19, GROUP = 5 * LINE + 10;

function panel(title: string, results: Results, ours: string[], x: number): string[] {
  const parts = [`<text x="${x}" y="24" font-weight="bold" font-size="14">${title}</text>`];
  for (const [index, [runtime, { times }]] of Object.entries(results).entries()) {
    const sorted = Object.entries(times).sort((a, b) => a[1] - b[1]);
    const isOurs = (name: string): boolean => /^(list|walk|readdir$|Qlg)/.test(name);
    const bars = [
      sorted.find(([name]) => name.startsWith("C "))!,
      ...sorted.filter(([name]) => ours.includes(name)),
      sorted.find(([name]) => !name.startsWith("C ") && !isOurs(name))!,
    ];
    const longest = Math.max(...bars.map(([, ms]) => ms));
    const top = 52 + index * GROUP;
    parts.push(`<text x="${x}" y="${top}" font-weight="bold">${runtime}</text>`);
    for (const [row, [name, ms]] of bars.entries()) {
      const y = top + (row + 1) * LINE;
      const width = Math.round(BAR * ms / longest);
      const fill = isOurs(name) ? "#1f6feb" : row === 0 ? "#444c56" : "#adb5bd";
      parts.push(
        `<text x="${x + LABEL - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${x + LABEL}" y="${y - 11}" width="${width}" height="14" fill="${fill}"/>`,
        `<text x="${x + LABEL + width + 6}" y="${y}">${ms.toFixed(0)} ms</text>`,
      );
    }
  }
  return parts;
}

export function chart(list: Results, walk: Results): string {
  const size = `width="${2 * COLUMN + 20}" height="${42 + Object.keys(list).length * GROUP}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">`,
    `<rect ${size} fill="white"/>`,
    ...panel("List 1,000,000 files", list, ["listDirSync", "listDir"], 16),
    ...panel("Walk 130,000 entries", walk, ["walkSync", "walk"], 16 + COLUMN),
    "</svg>\n",
  ].join("\n");
}
