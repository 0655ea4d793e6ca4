import type { Environment } from "../environment.ts";
import type { Git } from "../git/git.ts";
import type { Change } from "../model/change.ts";
import type { History } from "../model/history.ts";
import type { RiskSettings } from "../model/policy.ts";
import type { Repo } from "../model/repo.ts";
import { type Risk, type SecondOpinion, tierAtLeast } from "../model/risk.ts";
import { analyse } from "./analyse.ts";
import { scoreOf } from "./score/index.ts";

export interface RiskRequest {
  readonly repo: Repo;
  /** Absent for a scenario. */
  readonly git?: Git;
  /** Without `commits` only the paths are known, and nothing can be shown harmless. */
  readonly change: Change;
  /** The tip of the branch that holds the policy. */
  readonly base: string;
  /** Under a stacked pull request, the tip of the branch that it merges into. */
  readonly stackedOn?: string;
  readonly settings: RiskSettings;
  /** Up to `base`. Still being read, so that the diff can be analysed meanwhile. */
  readonly history: Promise<History | undefined>;
  /** The author's login, name and addresses, for `History.who`. */
  readonly author: readonly string[];
  readonly now: string;
  /** The second opinion that this very diff has already had. */
  readonly settled?: SecondOpinion;
  /** Only `approvable` matters, so a change that already needs a person is not traced further. */
  readonly approvalOnly?: boolean;
  /** Whether a path is configuration that usher reads. */
  isPolicyPath(path: string): boolean;
  /** For the second opinion's key and the cache folder. Nothing here reads the process's own environment. */
  readonly env: Environment;
}

export async function assessRisk(request: RiskRequest): Promise<Risk> {
  const { change, settings, author, now, env } = request;
  const [verdict, history] = await Promise.all([analyse(request), request.history]);
  const { tier, reasons } = verdict;
  const isWhole = change.commits !== undefined && !change.incomplete && change.files.length > 0;
  const score = scoreOf(verdict.files, settings, { history, author, now: Date.parse(now) / 1000 });
  const risk = { tier, score, approvable: isWhole && !tierAtLeast(tier, "medium"), reasons };
  if (!risk.approvable || !settings.secondOpinion) return risk;
  const { opinionOf, withSecondOpinion } = await import("./second-opinion/index.ts");
  const files = verdict.files.map(({ known }) => known);
  return withSecondOpinion(risk, files, request.settled ?? (await opinionOf(files, settings.secondOpinion.model, env)));
}
