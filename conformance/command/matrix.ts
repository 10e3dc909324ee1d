// Lays a report out as a matrix, with its notes and failures below.

import { NO_SYNC } from "../rows/reading.ts";
import type { Outcome, Report } from "./report.ts";

export type Paint = (style: "bold" | "dim" | "green" | "yellow" | "red", text: string) => string;

const SECTIONS: Record<string, string> = {
  S: "Streams",
  B: "The backend interface",
  N: "National language",
  I: "IBM i file systems",
  G: "NonStop Guardian objects",
};
/** Two letters a backend keep sixteen columns and the rule within 120. */
const SHORT: Record<string, string> = {
  native: "na",
  deno: "de",
  bun: "bu",
  node: "no",
  memory: "me",
  ibmi: "ib",
  nonstop: "ns",
};
const TITLE = "dirstream: the manuals' rules, one to a row, against each backend on each runtime";
const LEGEND = "✓ passed   ~ passed, with a note   v the vendor's rule passed   " +
  "- skipped   ✗ failed";

function shortOf(backend: string): string {
  return Object.hasOwn(SHORT, backend) ? SHORT[backend]! : backend.slice(0, 2).padEnd(2);
}

/** The notes of an outcome, but for those which one line says for the whole backend. */
function ownNotes({ notes }: Outcome): string[] {
  return notes.filter((note) => !note.startsWith(NO_SYNC));
}

function needsSync(outcome: Outcome): boolean {
  return outcome.status === "skipped" && ownNotes(outcome).length === 0;
}

function cell(all: Outcome[], paint: Paint): string {
  const outcomes = all.filter((outcome) => !needsSync(outcome));
  if (outcomes.length === 0) return " ";
  if (outcomes.some(({ status }) => status === "failed")) return paint("red", "✗");
  if (outcomes.some(({ status }) => status === "skipped")) return paint("yellow", "-");
  if (outcomes.some(({ override }) => override)) return paint("green", "v");
  return paint("green", outcomes.some((it) => ownNotes(it).length > 0) ? "~" : "✓");
}

function unique<T>(values: T[]): T[] {
  return [...new Set(values)];
}

function grid({ results, rows, runtimes }: Report, paint: Paint): string[] {
  const groups = runtimes.map(({ name, version }) => {
    const own = results.filter(({ runtime }) => runtime === name);
    const backends = unique(own.map(({ backend }) => backend));
    const title = `${name} ${version}`;
    return { title, own, backends, width: Math.max(title.length, 3 * backends.length - 1) };
  }).filter(({ own }) => own.length > 0);
  const line = (start: string, part: (group: typeof groups[0]) => string, end = ""): string =>
    `${start.padEnd(5)}${groups.map(part).join("   ")}   ${end}`.trimEnd();

  const lines: string[] = [];
  let section = "";
  for (const { id, rule } of rows) {
    if (section !== SECTIONS[id[0]!]) {
      section = SECTIONS[id[0]!]!;
      const heads = line("", (it) => it.backends.map(shortOf).join(" ").padEnd(it.width));
      lines.push("", paint("bold", line("", (it) => it.title.padEnd(it.width), section)));
      lines.push(paint("dim", heads));
    }
    lines.push(
      line(id, ({ own, backends, width }) =>
        backends.map((name) =>
          cell(
            own.filter((it) => it.id === id && it.backend === name),
            paint,
          )
        )
          .join("  ") + " ".repeat(width - 3 * backends.length + 2), rule),
    );
  }
  const key = unique([...Object.keys(SHORT), ...results.map(({ backend }) => backend)])
    .filter((name) => results.some((it) => it.backend === name))
    .map((name) => `${shortOf(name)} ${name}`).join("   ");
  return [paint("bold", TITLE), paint("dim", `Backends: ${key}`), paint("dim", LEGEND), ...lines];
}

/** One line for each backend that has no sync calls. */
function withoutSync({ results }: Report): string[] {
  const lacking = results.filter((it) => ownNotes(it).length < it.notes.length);
  return unique(lacking.map(({ backend }) => backend)).map((name) => {
    const rows = lacking.filter((it) =>
      it.backend === name && it.mode === "async" && needsSync(it)
    );
    const ids = unique(rows.map(({ id }) => id)).join(", ");
    const whole = ids && `, and with them ${ids}`;
    return `${name} has no sync calls, so the checks of those are left out${whole}.`;
  });
}

function textsOf(outcome: Outcome): string[] {
  const { override, status } = outcome;
  return [...ownNotes(outcome), ...override ? [override] : []]
    .map((text) => status === "skipped" ? `skipped: ${text}` : text);
}

function remarks(report: Report): string[] {
  const { results, rows } = report;
  const lines = rows.flatMap(({ id }) => {
    const own = results.filter((result) => result.id === id && !needsSync(result));
    return unique(own.flatMap(textsOf)).map((text) => {
      const told = own.filter((result) => textsOf(result).includes(text));
      const where = unique(told.map(({ runtime, backend }) => {
        const isEverywhere = own.every((it) => it.backend !== backend || told.includes(it));
        return isEverywhere ? backend : `${backend} on ${runtime}`;
      }));
      return `${id.padEnd(5)}${where.join(", ")}: ${text}`;
    });
  });
  lines.unshift(...withoutSync(report));
  return lines.length > 0 ? ["", ...lines] : [];
}

function failures({ results, rows }: Report, paint: Paint): string[] {
  return results.flatMap(({ id, runtime, backend, mode, override, failure }) => {
    if (!failure) return [];
    const { rule, source } = rows.find((row) => row.id === id)!;
    return [
      "",
      paint("red", `✗ ${id} on ${runtime}, ${backend} backend, ${mode}`),
      `  rule:      ${override ?? rule} (${source})`,
      `  check:     ${failure.check}`,
      `  expected:  ${failure.expected}`,
      `  happened:  ${failure.actual}`,
      ...failure.steps?.map((step, i) => `  ${i === 0 ? "replay:" : "       "}    ${step}`) ?? [],
    ];
  });
}

export function matrix(report: Report, paint: Paint = (_style, text) => text): string {
  const { notRun, passed, failed, skipped, results } = report;
  return [
    ...results.length > 0 ? grid(report, paint) : [],
    ...remarks(report),
    ...failures(report, paint),
    "",
    ...notRun.map(({ reason }) => paint("yellow", `Not run: ${reason}`)),
    paint(failed > 0 ? "red" : "green", `${passed} passed, ${failed} failed, ${skipped} skipped`),
  ].join("\n");
}
