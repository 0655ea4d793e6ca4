import type { Environment } from "../environment.ts";
import type { Git } from "../git/git.ts";
import { type Change, touchedPaths } from "../model/change.ts";
import type { History } from "../model/history.ts";
import type { RiskSettings } from "../model/policy.ts";
import type { Repo } from "../model/repo.ts";
import { type Risk, type RiskReason, TIERS } from "../model/risk.ts";
import { sizeOf } from "./size.ts";

export interface RiskRequest {
  readonly repo: Repo;
  /** Absent for a scenario. */
  readonly git?: Git;
  /** Without `commits` only the paths are known, and nothing can be shown harmless. */
  readonly change: Change;
  /** The tip of the branch that holds the policy. */
  readonly base: string;
  readonly settings: RiskSettings;
  /** Up to `base`. Still being read, so that the diff can be analysed meanwhile. */
  readonly history: Promise<History | undefined>;
  /** The author's login, name and addresses, for `History.who`. */
  readonly author: readonly string[];
  readonly now: string;
  /** Whether a path is configuration that usher reads. */
  isPolicyPath(path: string): boolean;
  /** For the second opinion's key and the cache folder. Nothing here reads the process's own environment. */
  readonly env: Environment;
}

export async function assessRisk({ change, settings }: RiskRequest): Promise<Risk> {
  const size = sizeOf(change, settings);
  const reasons = touchedPaths(change).map((path): RiskReason => {
    if (/(^|\/)(auth|billing|migrations)\//.test(path))
      return { path, text: "is in a sensitive area", tier: "medium", basis: "estimated" };
    return { path, text: `is part of a ${size} change`, tier: size === "small" ? "low" : "medium", basis: "estimated" };
  });
  reasons.push({ text: "the contents were not analysed", tier: "low", basis: "estimated" });
  reasons.sort((a, b) => TIERS.indexOf(b.tier) - TIERS.indexOf(a.tier));
  const tier = reasons[0]?.tier ?? "low";
  return { tier, score: TIERS.indexOf(tier) / TIERS.length, approvable: false, reasons };
}
