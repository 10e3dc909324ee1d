// Figures as Markdown, which reads well in a terminal too.

/** Cells by row and column. Both keep the order in which they first came. */
export class Table {
  readonly #corner: string;
  readonly #rows = new Map<string, Map<string, string>>();

  constructor(corner: string) {
    this.#corner = corner;
  }

  set(row: string, column: string, cell: string): void {
    const cells = this.#rows.get(row) ?? new Map<string, string>();
    if (cells.has(column)) throw new Error(`Two figures for ${column} have the title "${row}"`);
    cells.set(column, cell);
    this.#rows.set(row, cells);
  }

  toString(): string {
    if (this.#rows.size === 0) return "";
    const columns = [...new Set([...this.#rows.values()].flatMap((cells) => [...cells.keys()]))];
    const head = [this.#corner, ...columns];
    const rows = [...this.#rows].map((
      [title, cells],
    ) => [title, ...columns.map((it) => cells.get(it) ?? "")]);
    const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i]!.length)));
    const line = (row: string[]): string =>
      `| ${row.map((it, i) => it.padEnd(widths[i]!)).join(" | ")} |\n`;
    return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("");
  }
}
