import { MemoryRepo } from "../../src/forge/scenario/memory-repo.ts";
import { Git } from "../../src/git/git.ts";
import { GitRepo } from "../../src/git/git-repo.ts";
import type { RiskSettings } from "../../src/model/policy.ts";
import type { Risk } from "../../src/model/risk.ts";
import { assessRisk, type RiskRequest } from "../../src/risk/assess.ts";
import { CLEAN_ENV } from "../support/environment.ts";
import type { TestRepository } from "../support/repository.ts";

export type Texts = Record<string, string>;
/** A whole new text, null to delete, or what to replace with what. */
export type Edits = Record<string, string | null | readonly [string, string]>;

const USUAL = {
  settings: { paths: [], generated: [] },
  history: Promise.resolve(undefined),
  author: ["cy"],
  now: "2026-05-03T00:00:00Z",
  isPolicyPath: (path: string) => path === ".github/usher.yml",
  env: CLEAN_ENV,
};

export function edited(files: Texts, edits: Edits): Texts {
  const after = { ...files };
  for (const [path, edit] of Object.entries(edits)) {
    if (edit === null) delete after[path];
    else if (typeof edit === "string") after[path] = edit;
    else if (files[path]?.includes(edit[0])) after[path] = files[path].replace(edit[0], () => edit[1]);
    else throw new Error(`${path} does not hold ${edit[0]}`);
  }
  return after;
}

export async function requestFor(files: Texts, edits: Edits): Promise<RiskRequest> {
  const repo = new MemoryRepo();
  const base = repo.commit(new Map(Object.entries(files)));
  const head = repo.commit(new Map(Object.entries(edited(files, edits))), base);
  return { ...USUAL, repo, base, change: await repo.diff(base, head) };
}

export async function riskOf(files: Texts, edits: Edits, more: Partial<RiskRequest> = {}) {
  return assessRisk({ ...(await requestFor(files, edits)), ...more });
}

/** The checked-out branch of a real repository against `main`. */
export async function riskOfBranch(repository: TestRepository, more: Partial<RiskRequest> = {}) {
  const git = await Git.open(repository.dir);
  const repo = new GitRepo(git);
  const [base, head] = repository.git("rev-parse", "main", "HEAD").split("\n");
  return assessRisk({ ...USUAL, repo, git, base: base!, change: await repo.diff(base!, head!), ...more });
}

export function withPaths(paths: Record<string, RiskSettings["paths"][number]["tier"]>): Partial<RiskRequest> {
  const entries = Object.entries(paths).map(([text, tier]) => ({ pattern: { syntax: "glob" as const, text }, tier }));
  return { settings: { paths: entries, generated: [] } };
}

export const said = (risk: Risk) => risk.reasons.map(({ path, text }) => (path ? `${path}: ${text}` : text)).join("\n");

export function several(count: number, file: (index: number) => readonly [string, string]): Texts {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => file(index)));
}
