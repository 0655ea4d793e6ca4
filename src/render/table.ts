/** Past this a long cell pushes its own row out, and leaves the others in line. */
const WIDEST = 72;

export interface Cell {
  /** Already escaped. */
  readonly text: string;
  readonly paint?: (text: string) => string;
}

/** Lines up rows that come in batches. A column may widen from one batch to the next, and never narrows. */
export function table(): (rows: readonly (readonly Cell[])[]) => string {
  const widths: number[] = [];
  const line = (row: readonly Cell[]): string =>
    row
      .map(
        ({ text, paint }, column) =>
          (paint?.(text) ?? text) + " ".repeat(Math.max((widths[column] ?? 0) - text.length, 0)),
      )
      .join("  ")
      .trimEnd();
  return (rows) => {
    for (const row of rows) {
      for (const [column, { text }] of row.entries()) {
        widths[column] = Math.max(widths[column] ?? 0, Math.min(text.length, WIDEST));
      }
    }
    return rows.map((row) => `${line(row)}\n`).join("");
  };
}
