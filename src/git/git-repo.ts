import type { Change } from "../model/change.ts";
import type { FileSource, Repo, TreeEntry } from "../model/repo.ts";
import { diffFromMergeBase } from "./diff.ts";
import type { Git } from "./git.ts";
import { treeFiles } from "./tree-files.ts";

const TREES_KEPT = 4;

export class GitRepo implements Repo {
  private readonly git: Git;
  private readonly trees = new Map<string, Promise<TreeEntry[]>>();

  constructor(git: Git) {
    this.git = git;
  }

  diff(base: string, head: string): Promise<Change> {
    return diffFromMergeBase(this.git, base, head);
  }

  tree(commit: string): Promise<readonly TreeEntry[]> {
    const tree = this.trees.get(commit) ?? this.readTree(commit);
    this.trees.delete(commit);
    this.trees.set(commit, tree);
    for (const old of [...this.trees.keys()].slice(0, -TREES_KEPT)) this.trees.delete(old);
    return tree;
  }

  private async readTree(commit: string): Promise<TreeEntry[]> {
    const records = (await this.git.text(["ls-tree", "-r", "-z", "--full-tree", commit])).split("\0").slice(0, -1);
    return records.map((record) => {
      const tab = record.indexOf("\t");
      return {
        mode: record.slice(0, 6),
        oid: record.slice(record.indexOf(" ", 7) + 1, tab),
        path: record.slice(tab + 1),
      };
    });
  }

  async blobs(oids: readonly string[], maxBytes: number): Promise<(Uint8Array | undefined)[]> {
    if (oids.length === 0) return [];
    const headers = await this.git.text(["cat-file", "--batch-check"], { input: `${[...new Set(oids)].join("\n")}\n` });
    const wanted = headers.split("\n").flatMap((line) => {
      const [oid = "", type, size] = line.split(" ");
      return type === "blob" && Number(size) <= maxBytes ? [{ oid, size: Number(size) }] : [];
    });
    const input = wanted.map(({ oid }) => `${oid}\n`).join("");
    const { stdout } = await this.git.run(["cat-file", "--batch", "--buffer"], { input });
    const found = new Map<string, Uint8Array>();
    let at = 0;
    for (const { oid, size } of wanted) {
      const start = stdout.indexOf("\n", at) + 1;
      found.set(oid, stdout.subarray(start, start + size));
      at = start + size + 1;
    }
    return oids.map((oid) => found.get(oid));
  }

  async search(commit: string, strings: readonly string[], suffixes: readonly string[] = []): Promise<string[]> {
    if (strings.length === 0) return [];
    const args = ["grep", "-z", "-l", "-I", "-F", "--no-color", "--no-textconv", "-f", "-", commit, "--"];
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
