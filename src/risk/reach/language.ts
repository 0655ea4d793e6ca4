import type { Layout } from "./layout.ts";

/** A file whose users are sought. */
export interface Target {
  readonly path: string;
  readonly text: string;
  /** The functions and classes around the change. */
  readonly symbols: readonly string[];
}

/** A file that might use the target, less its comment lines. */
export interface Candidate {
  readonly path: string;
  readonly code: string;
}

/** How to find the users of one file: a search for any of the needles, then a closer look at each hit. */
export interface Probe {
  readonly needles: readonly string[];
  /** The endings of the paths that are searched. */
  readonly among: readonly string[];
  /** Files that can use the target without naming it, and so are read whatever they hold. */
  readonly neighbours?: readonly string[];
  uses(candidate: Candidate): boolean;
  /** Whether a user hands the target on, as a barrel does, so that its own users count as the target's. */
  forwards?(candidate: Candidate): boolean;
}

/** In doubt a probe counts a user: one too many costs a review, one too few a wrong approval. */
export interface Language {
  readonly extensions: readonly string[];
  probe(target: Target, layout: Layout): Probe | Promise<Probe>;
}

/** Whether `tail` is the last whole segments of `path`. */
export function endsWithPath(path: string, tail: string): boolean {
  return path === tail || path.endsWith(`/${tail}`);
}

/** The first group of every match. */
export function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? "");
}
