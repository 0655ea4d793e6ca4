/** What `usher init` would do. Made without writing, so that it can be shown first. */
export interface Setup {
  /** What was seen in the repository. */
  readonly found: readonly string[];
  /** Paths are from the repository's root. */
  readonly files: readonly { readonly path: string; readonly text: string }[];
  /** What only a person can do, in order. */
  readonly steps: readonly string[];
}

export interface SetupOptions {
  /** Where usher's release ref is: `OWNER/REPO@REF` on GitHub, anything that npm installs on GitLab. */
  readonly source?: string;
  readonly trial?: boolean;
  readonly backport?: boolean;
}

export function trialStep(trial: boolean | undefined, file: string): string {
  return trial
    ? `This is a trial: each run shows what it would do, and writes nothing. To end it, remove the marked line from ${file}; only then require the status.`
    : "To watch it first, run `usher init --trial --force`: each run then shows what it would do, and writes nothing.";
}
