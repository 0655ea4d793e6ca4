import type { Change } from "../model/change.ts";
import type { FileSource, Repo, Tree } from "../model/repo.ts";
import { diffFromMergeBase } from "./diff.ts";
import type { Git } from "./git.ts";
import { Listing } from "./listing.ts";
import { readObjects } from "./objects.ts";
import { treeFiles } from "./tree-files.ts";

const TREES_KEPT = 4;
/** In a smaller tree, threads cost a search more than they save. */
const THREADS_FROM_FILES = 5_000;

export class GitRepo implements Repo {
  private readonly git: Git;
  private readonly trees = new Map<string, Promise<Tree>>();

  constructor(git: Git) {
    this.git = git;
  }

  diff(base: string, head: string): Promise<Change> {
    return diffFromMergeBase(this.git, base, head);
  }

  tree(commit: string): Promise<Tree> {
    const tree = this.trees.get(commit) ?? this.readTree(commit);
    this.trees.delete(commit);
    this.trees.set(commit, tree);
    for (const old of [...this.trees.keys()].slice(0, -TREES_KEPT)) this.trees.delete(old);
    return tree;
  }

  private async readTree(commit: string): Promise<Tree> {
    return new Listing(await this.git.text(["ls-tree", "-r", "-z", "--full-tree", commit]));
  }

  async blobs(oids: readonly string[], maxBytes: number): Promise<(Uint8Array | undefined)[]> {
    return (await readObjects(this.git, oids, maxBytes)).map((object) =>
      object?.type === "blob" ? object.bytes : undefined,
    );
  }

  async search(commit: string, strings: readonly string[], suffixes: readonly string[] = []): Promise<string[]> {
    if (strings.length === 0) return [];
    const threads = (await this.tree(commit)).paths.length < THREADS_FROM_FILES ? ["--threads=1"] : [];
    const args = ["grep", ...threads, "-z", "-l", "-I", "-F", "--no-color", "--no-textconv", "-f", "-", commit, "--"];
    const pathspecs = suffixes.map((suffix) => `*${suffix.replace(/[*?[\\]/g, "\\$&")}`);
    const output = await this.git.text([...args, ...pathspecs], { input: strings.join("\n"), accept: [1] });
    return output
      .split("\0")
      .slice(0, -1)
      .map((hit) => hit.slice(commit.length + 1));
  }

  files(commit: string): FileSource {
    return treeFiles(this, commit);
  }
}
