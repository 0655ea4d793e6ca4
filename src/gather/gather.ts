import { activityOf } from "../decide/applying.ts";
import { decide, wantsReviewers } from "../decide/decide.ts";
import { hasRequirements } from "../decide/gate-actions.ts";
import { isUshers } from "../decide/verdicts.ts";
import type { Source } from "../forge/source.ts";
import type { Change } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { recalled } from "../once.ts";
import { type PolicyRequest, readPolicy } from "../policy/read-policy.ts";
import { sizeOf } from "../risk/size.ts";
import { Analysis, knowledgeFor } from "./analysis.ts";
import { backportedNumber } from "./backported.ts";
import { whoIsAway } from "./calendar.ts";
import { type Needs, needsOf } from "./needs.ts";
import { lookUpExperts, lookUpRoster } from "./roster.ts";
import type { Session } from "./session.ts";
import { readWorkload } from "./workload.ts";

export interface Situation {
  readonly policy: Policy;
  readonly facts: Facts;
}

interface Context {
  readonly source: Source;
  readonly session: Session;
  readonly policy: Policy;
  readonly request: PolicyRequest;
  readonly needs: Needs;
}

async function plainFacts({ source, session, policy }: Context, change: Change): Promise<Facts> {
  const { now, repository, subject, offline, warnings } = source;
  const { force, quiet, parts } = session;
  return {
    now,
    repository,
    capabilities: await source.capabilities(),
    subject,
    change,
    size: sizeOf(change, policy.risk),
    experts: [],
    changedSince: new Map(),
    people: new Map(),
    teams: new Map(),
    logins: new Map(),
    load: new Map(),
    lastAsked: new Map(),
    away: new Set(),
    linkedIssues: [],
    originalReviewers: [],
    unmetTwins: [],
    offline,
    slack: Boolean(session.env.SLACK_WEBHOOK_URL),
    force,
    quiet,
    parts,
    setbacks: { refused: [], unassignable: [] },
    warnings,
  };
}

/** Adds what takes a clone, as far as the policy and the state of the pull request call for it. */
async function addContents(
  facts: Facts,
  pull: Pull,
  analysis: Analysis,
  { session, policy, request, needs }: Context,
): Promise<Facts> {
  const open = pull.state === "open";
  const acting = activityOf(policy, facts).skipped === null && !facts.quiet;
  const reviewedByUs = pull.reviews.some(isUshers);
  const wantsRisk = session.explain || (open && (needs.riskForRules || (needs.risk && (acting || reviewedByUs))));
  const judged =
    hasRequirements(policy) || policy.merge !== undefined || policy.gate.bypass !== undefined || reviewedByUs;
  const earlier = judged && (open || session.explain) ? analysis.earlierCommits(facts) : [];
  const exact = wantsRisk || earlier.length > 0 || (open && facts.change.incomplete !== undefined);

  const change = exact ? await analysis.change() : facts.change;
  const edited = open ? analysis.editedPolicy(change) : [];
  const told = acting && (policy.comment.summary || policy.comment.checklist);
  const [risk, changedSince, proposed] = await Promise.all([
    wantsRisk ? analysis.risk() : undefined,
    earlier.length > 0 ? analysis.changedSince(earlier) : facts.changedSince,
    edited.length > 0 && (told || policy.gate.bothBranches) ? analysis.proposed(request, edited) : undefined,
  ]);
  return { ...facts, change, size: sizeOf(change, policy.risk), risk, changedSince, proposed };
}

async function addForgeState(facts: Facts, pull: Pull, { source, policy, needs }: Context): Promise<Facts> {
  if (pull.state !== "open") return facts;
  const original = needs.originalReviewers ? backportedNumber(pull) : undefined;
  const [linkedIssues, readiness, originalReviewers] = await Promise.all([
    policy.labels.fromIssues ? source.linkedIssues() : [],
    policy.merge && !pull.draft ? source.readiness() : undefined,
    original ? source.reviewersOf(original) : [],
  ]);
  return { ...facts, linkedIssues, readiness, originalReviewers };
}

async function addPeople(facts: Facts, analysis: Analysis | undefined, context: Context): Promise<Facts> {
  const { source, session, policy, needs } = context;
  const { directory, policyFiles, now } = source;
  const { history } = policy.reviewers;
  const acting = activityOf(policy, facts).skipped === null;
  const workload = (): ReturnType<typeof readWorkload> => readWorkload(directory, facts.subject.number, needs);

  // Without history, one round of questions settles everything. With it, ranking waits until someone is wanted.
  const [roster, early, away] = await Promise.all([
    lookUpRoster(directory, policy, facts, needs),
    acting && !(history && analysis) ? workload() : {},
    acting && needs.busy ? whoIsAway(policy, policyFiles, now) : facts.away,
  ]);
  let known: Facts = { ...facts, ...roster, ...early, away };
  if (analysis && (session.explain || (history && wantsReviewers(policy, known)))) {
    const [ranked, late] = await Promise.all([analysis.experts(), workload()]);
    known = { ...known, ...late, experts: ranked.experts, warnings: [...known.warnings, ...ranked.warnings] };
  }
  return { ...known, people: await lookUpExperts(directory, policy, known, needs) };
}

async function gatherAlone(source: Source, session: Session): Promise<Situation> {
  const { subject, kind, repository, policyFiles, policyCommit } = source;
  const request: PolicyRequest = { files: policyFiles, forge: kind, repository, inputs: session.inputs };
  const reading = recalled(session.policies, policyCommit, () => readPolicy(request));
  if (session.explain && subject.kind === "pull") {
    // What takes longest starts first. A failure shows where the result is awaited.
    knowledgeFor(source, session, reading).catch(() => {});
    import("../risk/assess.ts").catch(() => {});
  }
  const [policy, change] = await Promise.all([reading, source.change()]);
  const context: Context = { source, session, policy, request, needs: needsOf(policy, subject) };
  const plain = await plainFacts(context, change);
  if (subject.kind === "issue") return { policy, facts: await addPeople(plain, undefined, context) };

  const analysis = new Analysis(source, subject, policy, session);
  if (session.explain) analysis.experts().catch(() => {});
  const facts = await addForgeState(await addContents(plain, subject, analysis, context), subject, context);
  return { policy, facts: await addPeople(facts, analysis, context) };
}

/** A status belongs to a commit, so a second pull request into a laxer branch could otherwise turn this one's green. */
async function unmetTwins({ subject, sibling }: Source, session: Session): Promise<number[]> {
  if (subject.kind !== "pull" || subject.state !== "open" || !sibling) return [];
  const unmet: number[] = [];
  for (const number of subject.twins ?? []) {
    const { policy, facts } = await gatherAlone(await sibling(number), { ...session, explain: false, quiet: true });
    if (facts.subject.state === "open" && decide(policy, facts).gate.state !== "success") unmet.push(number);
  }
  return unmet;
}

/** Reads the policy from the base branch, and then the facts that this policy needs. */
export async function gatherFrom(source: Source, session: Session): Promise<Situation> {
  const [{ policy, facts }, twins] = await Promise.all([gatherAlone(source, session), unmetTwins(source, session)]);
  return { policy, facts: { ...facts, unmetTwins: twins } };
}
