import { decide as decidePlan } from "./decide/decide.ts";
import type { Forge } from "./forge/forge.ts";
import type { Situation } from "./gather/gather.ts";
import { PART_OF, type Part } from "./model/actions.ts";
import { InputError } from "./model/errors.ts";
import type { Plan } from "./model/plan.ts";
import type { Result } from "./model/result.ts";
import { applyPlan } from "./run/apply.ts";
import { survey } from "./run/survey.ts";

export type { Action, Part } from "./model/actions.ts";
export { ConfigError, ForgeError, GitError, InputError, UsherError } from "./model/errors.ts";
export type { Finding } from "./model/finding.ts";
export type { Candidate, Choice, Gate, Need, Plan } from "./model/plan.ts";
export type { Result, Step } from "./model/result.ts";
export type { Risk, RiskReason, SecondOpinion, Size, Tier } from "./model/risk.ts";

/** Give `pull` for a forge, `scenario` for a made-up case, or neither for the clone at `cwd`. */
export interface GatherOptions {
  /** A pull request's or an issue's URL, or a pull request's number. */
  readonly pull?: string | number;
  /** `owner/name`, if `pull` is a number and neither the clone nor the environment says. */
  readonly repository?: string;
  readonly forge?: "github" | "gitlab";
  readonly token?: string;
  /** A scenario, or the path of a file that holds one. */
  readonly scenario?: string | object;
  readonly base?: string;
  readonly head?: string;
  /** Plan as if these paths had changed. */
  readonly files?: readonly string[];
  /** Plan only these parts of the job. */
  readonly only?: readonly Part[];
  /** Pick reviewers although people are already asked. */
  readonly force?: boolean;
  /** The default is the process's. */
  readonly cwd?: string;
  /** The default is the process's. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** The policy and the facts of one pull request, as `gather` found them. Their shape is not public. */
export interface Gathered {
  readonly repository: string;
  /** Whether there is a forge that `apply` can write to. */
  readonly online: boolean;
}

interface Inside {
  readonly situation: Situation;
  readonly forge?: Forge;
  readonly env: NonNullable<GatherOptions["env"]>;
}

const insides = new WeakMap<Gathered, Inside>();

function inside(gathered: Gathered): Inside {
  const found = insides.get(gathered);
  if (!found) throw new InputError("Pass the very object that gather() returned.");
  return found;
}

/** Reads the policy from the base branch and the facts that it needs. Writes nothing to the forge. */
export async function gather(options: GatherOptions = {}): Promise<Gathered> {
  const { cwd = process.cwd(), env = process.env } = options;
  const { situation, forge } = await survey({ ...options, cwd, env, explain: true });
  const gathered = Object.freeze({ repository: situation.facts.repository, online: forge !== undefined });
  insides.set(gathered, { situation, forge, env });
  return gathered;
}

/** What has to change, and why. Pure: it reads no file, clock or network. */
export function decide(gathered: Gathered): Plan {
  const { policy, facts } = inside(gathered).situation;
  return decidePlan(policy, facts);
}

/**
 * Carries out a plan. A failed action is reported in the result, not thrown. Take all of a part's actions out of the
 * plan, and that part is left undone.
 */
export async function apply(gathered: Gathered, plan: Plan = decide(gathered)): Promise<Result> {
  const { situation, forge, env } = inside(gathered);
  if (!forge) throw new InputError("There is no forge to apply this plan to; gather it with the pull option.");
  const partsOf = ({ actions }: Plan): Part[] => actions.map(({ type }) => PART_OF[type]);
  const dropped = partsOf(decide(gathered)).filter((part) => !partsOf(plan).includes(part));
  const parts = new Set([...situation.facts.parts].filter((part) => !dropped.includes(part)));
  return applyPlan(forge, { ...situation, facts: { ...situation.facts, parts } }, plan, env);
}
