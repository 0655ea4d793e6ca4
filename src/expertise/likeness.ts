import type { PastChange } from "./changes.ts";

/** How each of a run of earlier changes compares with a new one. */
export interface Likeness {
  /** From 0 to 1: the cosine of their files and folders, in which those seldom touched count most. */
  readonly cosines: Float64Array;
  /** The new change's files that it touched, under whatever name they had then. */
  readonly shared: readonly (readonly string[] | undefined)[];
}

/** Walks back from the present, so a name that a later file took over is not mistaken for the earlier one's. */
function followFiles(changes: readonly PastChange[], paths: readonly string[]) {
  const present = new Map(paths.map((path) => [path, path]));
  const names = new Set(paths);
  const shared = new Array<string[] | undefined>(changes.length);
  for (let index = changes.length - 1; index >= 0; index--) {
    const { files, renames } = changes[index] as PastChange;
    for (let at = 0; at < files.length; at++) {
      const path = present.get(files[at] as string);
      if (path !== undefined) shared[index] = [...(shared[index] ?? []), path];
    }
    for (let at = renames.length - 1; at >= 0; at--) {
      const [from = "", to = ""] = renames[at] ?? [];
      const path = present.get(to);
      if (path === undefined) continue;
      present.delete(to);
      present.set(from, path);
      names.add(from);
    }
  }
  return { shared, names };
}

/** The files and folders of all changes, numbered once so that any number of new changes can be compared with them. */
export class PathIndex {
  private readonly changes: readonly PastChange[];
  private readonly numbers = new Map<string, number>();
  /** For each term, its folder's, or -1 at the top. */
  private readonly parents: number[] = [];
  /** For each term, its latest place in `terms`. */
  private readonly places: number[] = [];
  /** Change after change: its terms, and how many of its files each holds. `starts` says where each change begins. */
  private readonly terms: number[] = [];
  private readonly counts: number[] = [];
  private readonly starts: number[] = [0];

  constructor(changes: readonly PastChange[]) {
    this.changes = changes;
    for (const { files } of changes) this.append(files);
  }

  private termOf(path: string): number {
    let term = path === "" ? -1 : this.numbers.get(path);
    if (term === undefined) {
      const parent = this.termOf(path.slice(0, Math.max(0, path.lastIndexOf("/"))));
      term = this.parents.push(parent) - 1;
      this.places.push(-1);
      this.numbers.set(path, term);
    }
    return term;
  }

  private append(files: readonly string[]): void {
    const { terms, counts, parents, places } = this;
    const start = terms.length;
    for (let at = 0; at < files.length; at++) {
      for (let term = this.termOf(files[at] as string); term >= 0; term = parents[term] as number) {
        if ((places[term] as number) < start) {
          places[term] = terms.push(term) - 1;
          counts.push(1);
        } else (counts[places[term] as number] as number)++;
      }
    }
    this.starts.push(terms.length);
  }

  /** With the changes from `start` up to `end`. Rarity is judged among those alone, so later ones have no say. */
  compare(paths: readonly string[], start: number, end: number): Likeness {
    const { shared, names } = followFiles(this.changes.slice(start, end), paths);
    const { terms, counts, starts, parents } = this;
    const asked = new Map<number, number>();
    for (const name of names) {
      for (let term = this.termOf(name); term >= 0; term = parents[term] as number)
        asked.set(term, (asked.get(term) ?? 0) + 1);
    }
    const uses = new Uint32Array(parents.length);
    for (let at = starts[start] as number; at < (starts[end] as number); at++) (uses[terms[at] as number] as number)++;
    const rarityAt = new Float64Array(end - start + 1).map(
      (_, count) => Math.log((end - start + 2) / (count + 0.5)) ** 2,
    );

    const own = new Float64Array(parents.length);
    let ownSquare = 0;
    for (const [term, count] of asked) {
      own[term] = count;
      ownSquare += count * (rarityAt[uses[term] as number] as number);
    }
    const cosines = new Float64Array(end - start).map((_, index) => {
      let product = 0;
      let square = 0;
      for (let at = starts[start + index] as number; at < (starts[start + index + 1] as number); at++) {
        const term = terms[at] as number;
        const rarity = rarityAt[uses[term] as number] as number;
        square += (counts[at] as number) * rarity;
        if (own[term]) product += Math.sqrt((counts[at] as number) * own[term]) * rarity;
      }
      return product > 0 ? product / Math.sqrt(square * ownSquare) : 0;
    });
    return { cosines, shared };
  }
}
