/** A side is absent when the file is added or deleted. */
export interface FileTexts {
  path: string;
  previousPath?: string;
  before?: string;
  after?: string;
}

export type HarmlessKind =
  "layout" | "comments" | "log-wording" | "interface-wording" | "local-rename" | "same-data" | "inline-tests" | "prose";

export type HazardKind =
  | "directive"
  | "invisible-text"
  | "process"
  | "eval"
  | "network"
  | "secret"
  | "blob"
  | "test-removed"
  | "test-skipped"
  | "test-hook"
  | "log-argument"
  | "commented-out"
  | "embedded-code";

export interface Hazard {
  kind: HazardKind;
  /** Reads on from the path. */
  text: string;
}

export interface EditReport {
  /** Absent for an unknown language. */
  language?: string;
  /** Why the edit could not be judged; reads on from the path. Then `harmless` is absent and the rest is a guess. */
  unreadable?: string;
  /**
   * Present, and never empty, only if the whole edit is shown to be nothing but these and there is no hazard.
   * Only prose can be harmless when it is added, deleted or moved. Whether a text is documentation is for the caller.
   */
  harmless?: readonly HarmlessKind[];
  /** What the edit adds or does that keeps it out of both low tiers, in tests too. At most one of each kind. */
  hazards: readonly Hazard[];
  /** The lines, old and new, on which significant code changed, without their comments. */
  changedCode: string;
  /** Names of the functions and classes around the changed code, with their decorators and annotations. */
  context: readonly string[];
  /**
   * Set if all changed code, imports aside, is newly added and runs only when one of these conditions is true.
   * They are source text, and are themselves evaluated whether true or not.
   */
  guards?: readonly string[];
  /** Significant tokens added plus removed. */
  changedTokens: number;
}
