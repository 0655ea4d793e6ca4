import { align, lastStartingBy, type Run, type Span } from "./align.ts";

/** A text with its lines. */
export class Lines {
  readonly text: string;
  /** Each keeps its line feed. */
  readonly lines: readonly string[];
  readonly #starts: number[] = [0];

  constructor(text: string) {
    this.text = text;
    this.lines = text === "" ? [] : text.split(/(?<=\n)/);
    for (const line of this.lines) this.#starts.push((this.#starts.at(-1) ?? 0) + line.length);
  }

  rowAt(offset: number): number {
    return lastStartingBy(this.#starts, offset, (start) => start);
  }

  offsetOf(row: number): number {
    return this.#starts[Math.max(row, 0)] ?? this.text.length;
  }

  spanOf(rows: Span): Span {
    return { start: this.offsetOf(rows.start), end: this.offsetOf(rows.end) };
  }

  /** The whole lines that these spans reach, each once, read from a text of the same shape. */
  linesAround(spans: readonly Span[], text: string): string {
    let next = 0;
    let found = "";
    for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
      const stop = this.rowAt(Math.max(start, end - 1)) + 1;
      if (stop <= next) continue;
      found += text.slice(this.offsetOf(Math.max(next, this.rowAt(start))), this.offsetOf(stop));
      next = stop;
    }
    return found;
  }
}

export type Side = "before" | "after";
export type Sides<Value> = Readonly<Record<Side, Value>>;

export function bothSides<Value>(compute: (side: Side) => Value): Sides<Value> {
  return { before: compute("before"), after: compute("after") };
}

/** Two texts and the rows in which they differ. The missing side of an added or deleted file is empty. */
export interface Edit extends Sides<Lines> {
  readonly path: string;
  readonly isNew: boolean;
  readonly hunks: readonly Run[];
}

export function editOf(path: string, old: string | undefined, fresh: string | undefined): Edit {
  const [before, after] = [new Lines(old ?? ""), new Lines(fresh ?? "")];
  return { path, isNew: old === undefined, before, after, hunks: align(before.lines, after.lines) };
}

export function changedSpans(edit: Edit, side: Side): Span[] {
  return edit.hunks.map((hunk) => edit[side].spanOf(hunk[side]));
}

export function changedText(edit: Edit, side: Side, text = edit[side].text): string {
  return changedSpans(edit, side)
    .map(({ start, end }) => text.slice(start, end))
    .join("");
}

/** The text with these spans, which are in order, turned to spaces. Offsets and line breaks stay. */
export function blank(text: string, spans: readonly Span[]): string {
  const pieces: string[] = [];
  let done = 0;
  for (const { start, end } of spans) {
    if (start < done) continue;
    const spaces = text.slice(start, end).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
    pieces.push(text.slice(done, start), spaces);
    done = end;
  }
  return pieces.join("") + text.slice(done);
}

export const squeeze = (text: string): string => text.replace(/\s+/g, "");

/** Words and signs: near enough to any language's tokens for counting. */
export const roughTokens = (text: string): string[] => text.match(/[\p{L}\p{N}_]+|\S/gu) ?? [];
