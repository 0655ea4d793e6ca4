// What a report says, as plain text that is not yet escaped. The terminal and the page both lay it out.

export interface Figure {
  readonly label: string;
  /** Null where there is no data. */
  readonly value: string | null;
  readonly detail: string;
}

export type Cell = string | { readonly text: string; readonly url?: string };

export interface Table {
  readonly title: string;
  /** What is counted, or why there are no rows. */
  readonly about: string;
  readonly columns: readonly string[];
  /** Which of them hold numbers. */
  readonly numeric: readonly number[];
  readonly rows: readonly (readonly Cell[])[];
}

export const NO_DATA = "no data";

export const textOf = (cell: Cell): string => (typeof cell === "string" ? cell : cell.text);
export const whole = (count: number): string => count.toLocaleString("en");
export const day = (time: string): string => time.slice(0, 10);

/** Neither a few nor nearly all are rounded away. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(share * 100)}%`;
}

export function duration(hours: number): string {
  if (hours < 0.99) return `${Math.round(hours * 60)} min`;
  const [amount, unit] = hours < 48 ? [hours, "h"] : [hours / 24, "days"];
  return `${Number(amount.toFixed(amount < 10 ? 1 : 0))} ${unit}`;
}
