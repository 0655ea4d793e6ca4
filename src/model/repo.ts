import type { Change, Version } from "./change.ts";

export interface TreeEntry extends Version {
  readonly path: string;
}

/** The paths of one commit. */
export interface Tree {
  readonly paths: readonly string[];
  get(path: string): Version | undefined;
  /** The paths of all files with this name, in any folder. */
  named(name: string): readonly string[];
}

/** The files of one commit or folder, which is all that a policy reader sees. */
export interface FileSource {
  /** Undefined if there is no such file. A failure to read throws: unreadable is not absent. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** The paths of all files with this name, in any folder. */
  find(name: string): Promise<readonly string[]>;
  list(): Promise<readonly string[]>;
}

/** Read-only contents of a repository: a git clone, or a scenario's files. */
export interface Repo {
  /** From the merge base of the two commits to `head`, with renames found. */
  diff(base: string, head: string): Promise<Change>;
  tree(commit: string): Promise<Tree>;
  /** In the order asked. Undefined for a blob that is missing or larger than `maxBytes`. */
  blobs(oids: readonly string[], maxBytes: number): Promise<(Uint8Array | undefined)[]>;
  /** Text files that hold any of these strings. `suffixes` limits the search to paths that end so. */
  search(commit: string, strings: readonly string[], suffixes?: readonly string[]): Promise<readonly string[]>;
  files(commit: string): FileSource;
}
