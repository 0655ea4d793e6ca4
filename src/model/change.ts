/** A file as one commit holds it. */
export interface Version {
  readonly oid: string;
  /** git's: 100644, 100755, 120000 for a symbolic link, 160000 for a submodule. */
  readonly mode: string;
}

export interface ChangedFile {
  /** The new path, or the old one of a deleted file. */
  readonly path: string;
  /** The old path of a renamed file. */
  readonly previousPath?: string;
  readonly status: "added" | "modified" | "deleted" | "renamed";
  readonly additions: number;
  readonly deletions: number;
  readonly binary?: boolean;
  /** Known when the change was read from a `Repo`, for each side on which the file exists. */
  readonly before?: Version;
  readonly after?: Version;
}

/** The whole difference from the merge base to the head. */
export interface Change {
  readonly files: readonly ChangedFile[];
  /** Known when the change was read from a `Repo`. */
  readonly commits?: { readonly mergeBase: string; readonly head: string };
  /** Why the list may lack files. Such a change is never approved, passed or merged. */
  readonly incomplete?: string;
}

/** Every path that the change touches, with both names of a renamed file. */
export function touchedPaths(change: Pick<Change, "files">): string[] {
  return [...new Set(change.files.flatMap((file) => (file.previousPath ? [file.previousPath, file.path] : file.path)))];
}

/** A change known by its paths alone. Nothing about it can be shown harmless. */
export function namedChange(paths: readonly string[]): Change {
  return { files: [...new Set(paths)].map((path) => ({ path, status: "modified", additions: 0, deletions: 0 })) };
}
