import { reviewsByPeople } from "../decide/verdicts.ts";
import type { Knowledge } from "../expertise/index.ts";
import type { Source } from "../forge/source.ts";
import { type Change, touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import type { Risk } from "../model/risk.ts";
import { once, remembered } from "../once.ts";
import { isPolicyPath, type PolicyRequest } from "../policy/read-policy.ts";
import type { Session } from "./session.ts";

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

  private get trunk(): string {
    return (this.pull.trunk ?? this.pull.base).commit;
  }

  private get author(): string[] {
    return [this.pull.author, ...this.source.authorLabels];
  }

  editedPolicy(change: Change): string[] {
    return touchedPaths(change).filter((path) => isPolicyPath(path, this.source.kind, this.session.inputs));
  }

  async knowledge(): Promise<Knowledge | undefined> {
    const { source, session, trunk } = this;
    const { git } = await source.contents();
    if (!git) return undefined;
    return remembered(session.knowledge, trunk, async () => {
      const { learnHistory } = await import("../expertise/index.ts");
      const { directory, repository } = source;
      return learnHistory({ git, base: trunk, repository, directory, people: this.policy.people, env: session.env });
    });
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
      base: this.trunk,
      settings: this.policy.risk,
      history,
      author: this.author,
      now: source.now,
      isPolicyPath: (path) => isPolicyPath(path, source.kind, session.inputs),
      env: session.env,
    });
  }

  async experts(): Promise<Pick<Facts, "experts" | "warnings">> {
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
    const current = { policy: this.policy, request: { ...request, files: repo.files(this.trunk) } };
    return readProposed(current, repo.files(this.pull.head.commit), edited);
  }
}
