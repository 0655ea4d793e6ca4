import type { Git } from "../git/git.ts";
import type { Change } from "../model/change.ts";
import type { Capabilities, ForgeKind, LinkedIssue, Readiness } from "../model/facts.ts";
import type { Expert } from "../model/history.ts";
import type { Subject } from "../model/pull.ts";
import type { FileSource, Repo } from "../model/repo.ts";
import type { Directory } from "./forge.ts";

export interface Contents {
  readonly repo: Repo;
  /** Absent for a scenario, which has no history. */
  readonly git?: Git;
}

/** One pull request or issue wherever it lives: on a forge, in a clone or in a scenario. Facts are gathered from it. */
export interface Source {
  readonly kind: ForgeKind;
  readonly repository: string;
  readonly now: string;
  readonly offline: boolean;
  /** `change` lists files that somebody named, and no diff lies behind it. */
  readonly namedFiles?: boolean;
  readonly subject: Subject;
  /** The author's name and addresses in git, where the login alone may not find them in history. */
  readonly authorLabels: readonly string[];
  readonly directory: Directory;
  /** The base branch, never the pull request. */
  readonly policyFiles: FileSource;
  readonly policyCommit: string;
  /** Stands in for history where there is none. */
  readonly experts?: readonly Expert[];
  readonly warnings: readonly string[];
  capabilities(): Promise<Capabilities>;
  /** The changed files at the least cost. */
  change(): Promise<Change>;
  /** May have to fetch or clone. `also` are further commits to bring if they still exist. */
  contents(also?: readonly string[]): Promise<Contents>;
  linkedIssues(): Promise<readonly LinkedIssue[]>;
  readiness(): Promise<Readiness>;
  /** Another pull request of this repository. Absent where there can be none. */
  sibling?(number: number): Promise<Source>;
  /** Who reviewed another pull request of this repository. */
  reviewersOf(number: number): Promise<readonly string[]>;
}
