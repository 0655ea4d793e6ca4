import { settledOpinion } from "../decide/memory.ts";
import { reviewsByPeople } from "../decide/verdicts.ts";
import type { Knowledge } from "../expertise/index.ts";
import type { Source } from "../forge/source.ts";
import { type Change, touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import type { Risk } from "../model/risk.ts";
import { once, recalled } from "../once.ts";
import { isPolicyPath, type PolicyRequest } from "../policy/read-policy.ts";
import type { Session } from "./session.ts";

/** History up to the branch that holds the policy. Reading it can begin before the policy is known. */
export async function knowledgeFor(
  source: Source,
  session: Session,
  policy: Policy | Promise<Policy>,
): Promise<Knowledge | undefined> {
  const { directory, repository, policyCommit: base } = source;
  const { git } = await source.contents();
  if (!git) return undefined;
  return recalled(session.knowledge, base, async () => {
    const { learnHistory } = await import("../expertise/index.ts");
    const people = Promise.resolve(policy).then((known) => known.people);
    return learnHistory({ git, base, repository, directory, people, env: session.env });
  });
}

/** The facts that take the repository's contents. Each loads its code, and the clone, only when asked for. */
export class Analysis {
  private readonly source: Source;
  private readonly pull: Pull;
  private readonly policy: Policy;
  private readonly session: Session;
  /** The diff as git has it: with contents, and never cut off. */
  readonly change: () => Promise<Change>;

  constructor(source: Source, pull: Pull, policy: Policy, session: Session) {
    this.source = source;
    this.pull = pull;
    this.policy = policy;
    this.session = session;
    this.change = once(async () =>
      source.offline || source.namedFiles
        ? source.change()
        : (await source.contents()).repo.diff(pull.base.commit, pull.head.commit),
    );
  }

  private get author(): string[] {
    return [this.pull.author, ...this.source.authorLabels];
  }

  editedPolicy(change: Change): string[] {
    return touchedPaths(change).filter((path) => isPolicyPath(path, this.source.kind, this.session.inputs));
  }

  private knowledge(): Promise<Knowledge | undefined> {
    return knowledgeFor(this.source, this.session, this.policy);
  }

  async risk(): Promise<Risk> {
    const { source, session } = this;
    const history = this.knowledge().then((knowledge) => knowledge?.history);
    // If the diff fails first, this failure has the same cause and nobody waiting for it.
    history.catch(() => {});
    const [{ assessRisk }, contents, change] = await Promise.all([
      import("../risk/assess.ts"),
      source.contents(),
      this.change(),
    ]);
    return assessRisk({
      ...contents,
      change,
      base: this.source.policyCommit,
      stackedOn: this.pull.trunk && this.pull.base.commit,
      settings: this.policy.risk,
      history,
      settled: settledOpinion(this.pull),
      author: this.author,
      now: source.now,
      isPolicyPath: (path) => isPolicyPath(path, source.kind, session.inputs),
      env: session.env,
    });
  }

  readonly experts = once(() => this.rank());

  private async rank(): Promise<Pick<Facts, "experts" | "warnings">> {
    const knowledge = await this.knowledge();
    if (!knowledge) return { experts: this.source.experts ?? [], warnings: [] };
    const experts = await knowledge.rank({ change: await this.change(), author: this.author, now: this.source.now });
    return { experts, warnings: knowledge.warnings };
  }

  /** Commits other than the head that approvers saw. */
  earlierCommits(facts: Facts): string[] {
    const approvals = reviewsByPeople(this.pull, facts).filter(
      (review) => review.state === "approved" || review.wasApproval,
    );
    return [...new Set(approvals.flatMap(({ seen }) => seen))].filter((commit) => commit !== this.pull.head.commit);
  }

  async changedSince(commits: readonly string[]): Promise<Facts["changedSince"]> {
    const [{ changedSince }, { repo }, change] = await Promise.all([
      import("./changed-since.ts"),
      this.source.contents(commits),
      this.change(),
    ]);
    const found = new Map<string, readonly string[]>();
    for (const commit of commits) {
      const paths = await changedSince(repo, this.pull.base.commit, commit, change);
      if (paths) found.set(commit, paths);
    }
    return found;
  }

  async proposed(request: PolicyRequest, edited: readonly string[]): Promise<Facts["proposed"]> {
    const [{ readProposed }, { repo }] = await Promise.all([import("./proposed.ts"), this.source.contents()]);
    const current = { policy: this.policy, request: { ...request, files: repo.files(this.source.policyCommit) } };
    return readProposed(current, repo.files(this.pull.head.commit), edited);
  }
}
