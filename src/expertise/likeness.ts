import type { PastChange } from "./changes.ts";
import { folderOf } from "./touched.ts";

/** Files and folders by number, each with the root of how many of a change's files it holds. */
interface Vector {
  readonly terms: readonly number[];
  readonly weights: readonly number[];
}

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
    for (const file of files) {
      const path = present.get(file);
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

/** The paths of all changes, numbered once so that any number of new changes can be compared with them. */
export class PathIndex {
  private readonly changes: readonly PastChange[];
  private readonly vectors: readonly Vector[];
  private readonly terms = new Map<string, number>();
  /** For each term, its folder's, or -1 at the top. */
  private readonly parents: number[] = [];
  /** All zero between uses. */
  private readonly counts: number[] = [];

  constructor(changes: readonly PastChange[]) {
    this.changes = changes;
    this.vectors = changes.map(({ files }) => this.vectorOf(files));
  }

  private termOf(path: string): number {
    let term = path === "" ? -1 : this.terms.get(path);
    if (term === undefined) {
      term = this.parents.push(this.termOf(folderOf(path.slice(0, -1)))) - 1;
      this.counts.push(0);
      this.terms.set(path, term);
    }
    return term;
  }

  private vectorOf(paths: Iterable<string>): Vector {
    const { counts, parents } = this;
    const terms: number[] = [];
    for (const path of paths) {
      for (let term = this.termOf(path); term >= 0; term = parents[term] as number) {
        if ((counts[term] as number)++ === 0) terms.push(term);
      }
    }
    const weights = terms.map((term) => Math.sqrt(counts[term] as number));
    for (const term of terms) counts[term] = 0;
    return { terms, weights };
  }

  /** With the changes from `start` up to `end`. Rarity is judged among those alone, so later ones have no say. */
  compare(paths: readonly string[], start: number, end: number): Likeness {
    const { shared, names } = followFiles(this.changes.slice(start, end), paths);
    const query = this.vectorOf(names);
    const vectors = this.vectors.slice(start, end);
    const uses = new Uint32Array(this.counts.length);
    for (const { terms } of vectors) for (let at = 0; at < terms.length; at++) (uses[terms[at] as number] as number)++;
    const rarityAt = new Float64Array(vectors.length + 1).map((_, count) =>
      Math.log((vectors.length + 2) / (count + 0.5)),
    );

    const asked = new Float64Array(uses.length);
    let ownSquare = 0;
    query.terms.forEach((term, at) => {
      asked[term] = (query.weights[at] as number) * (rarityAt[uses[term] as number] as number);
      ownSquare += asked[term] ** 2;
    });
    const cosines = new Float64Array(vectors.length);
    vectors.forEach(({ terms, weights }, index) => {
      let product = 0;
      let square = 0;
      for (let at = 0; at < terms.length; at++) {
        const term = terms[at] as number;
        const weight = (weights[at] as number) * (rarityAt[uses[term] as number] as number);
        product += weight * (asked[term] as number);
        square += weight * weight;
      }
      if (product > 0) cosines[index] = product / Math.sqrt(square * ownSquare);
    });
    return { cosines, shared };
  }
}
