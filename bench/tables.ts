// Findings as Markdown, which reads well in a terminal too.

import type { Figure, Findings } from "./suites.ts";

/** The findings of one suite, by runtime. */
export type Results = Record<string, Findings>;

export function isMet({ value, least = -Infinity, most = Infinity }: Figure): boolean {
  return value >= least && value <= most;
}

function shown(figure: Figure): string {
  const { value, unit, least, most } = figure;
  const target = least !== undefined ? ` (≥ ${least})` : most !== undefined ? ` (≤ ${most})` : "";
  return `${value.toFixed(unit === "×" ? 2 : 0)}${unit}${target}${isMet(figure) ? "" : " missed"}`;
}

function table(head: string[], rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i]!.length)));
  const line = (row: string[]): string =>
    `| ${row.map((it, i) => it.padEnd(widths[i]!)).join(" | ")} |`;
  return [line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line), ""];
}

export function tables(title: string, results: Results): string {
  const runtimes = Object.keys(results);
  const all = Object.values(results);
  const names = [...new Set(all.flatMap(({ times }) => Object.keys(times)))];
  const time = ({ times }: Findings, name: string): string =>
    times[name as keyof typeof times]?.toFixed(0) ?? "";
  return [
    `### ${title}\n`,
    ...table(
      ["Figure (target)", ...runtimes],
      all[0]!.figures.map((
        { label },
        i,
      ) => [label, ...all.map(({ figures }) => shown(figures[i]!))]),
    ),
    ...table(
      ["Milliseconds", ...runtimes],
      names.map((name) => [name, ...all.map((it) => time(it, name))]),
    ),
  ].join("\n");
}
