import type { Settings } from "./settings.ts";

export const PROJECT_ID = 42;
export const FORK_ID = 43;

export interface FakePipeline {
  id: number;
  projectId: number;
  /** A temporary merge in a merged-results pipeline, and else the head. */
  sha: string;
  head: string;
  ref: string;
  /** `external`: made for a status. `skipped` and `invalid` ones have no job. */
  kind: "jobs" | "external" | "skipped" | "invalid";
}

export interface FakeReviewer {
  login: string;
  state: string;
  at: string;
}

/** A diff of a merge request. `start` is the target branch's tip when it was made. */
export interface FakeVersion {
  id: number;
  head: string;
  start: string;
  at: string;
}

/** The data that only GitLab has. */
export const emptyExtra = (settings: Settings) => ({
  settings,
  /** By head commit. */
  pipelines: new Map<string, FakePipeline[]>(),
  /** These three are by merge request. */
  reviewers: new Map<number, FakeReviewer[]>(),
  versions: new Map<number, FakeVersion[]>(),
  syncing: new Map<number, number>(),
  /** When each note was last edited. */
  edited: new Map<number, string>(),
  /** Approvals that a push has reset. */
  resets: new Set<number>(),
  train: [] as number[],
  quickActions: [] as string[],
  mentions: [] as string[],
});
