import type { Version } from "../model/change.ts";
import type { Tree } from "../model/repo.ts";
import { once, remembered } from "../once.ts";
import { named } from "./tree-files.ts";

/** An index of a large tree costs about as much as this many searches. */
const SEARCHES_BEFORE_INDEX = 100;

/** The output of `git ls-tree -r -z`, searched where it lies: most runs want a few of its many thousand paths. */
export class Listing implements Tree {
  private readonly text: string;
  private searches = 0;
  private readonly tops = new Map<string, boolean>();
  private readonly allPaths = once(() => this.text.match(/(?<=\t)[^\0]+/g) ?? []);
  /** Where each path's record starts. */
  private readonly index = once(() => {
    const starts = new Map<string, number>();
    let start = 0;
    for (const path of this.paths) {
      if (!starts.has(path)) starts.set(path, start);
      start = this.text.indexOf("\0", start) + 1;
    }
    return starts;
  });

  constructor(text: string) {
    this.text = text;
  }

  get paths(): readonly string[] {
    return this.allPaths();
  }

  private search(path: string): number | undefined {
    const { text } = this;
    const field = `\t${path}\0`;
    // Most of what is asked for is configuration that is not there, in a folder that is not there either.
    const top = path.slice(0, path.indexOf("/") + 1);
    if (!remembered(this.tops, top, () => text.includes(`\t${top}`))) return undefined;
    for (let tab = text.indexOf(field); tab > 0; tab = text.indexOf(field, tab + 1)) {
      const start = text.lastIndexOf("\0", tab) + 1;
      // A path may hold a tab too.
      if (text.indexOf("\t", start) === tab) return start;
    }
    return undefined;
  }

  get(path: string): Version | undefined {
    if (path.includes("\0")) return undefined;
    const start = this.searches++ < SEARCHES_BEFORE_INDEX ? this.search(path) : this.index().get(path);
    if (start === undefined) return undefined;
    const [mode = "", , oid = ""] = this.text.slice(start, this.text.indexOf("\t", start)).split(" ");
    return { mode, oid };
  }

  named(name: string): readonly string[] {
    return this.text.includes(`${name}\0`) ? named(this.paths, name) : [];
  }
}
