import { readMarker } from "../../../src/model/markers.ts";
import { remembered } from "../../../src/once.ts";
import type { FakeEvent, FakeIssue, FakePull, FakeReview, ThreadState, Verdict, WorldOptions } from "../types.ts";
import { World } from "../world.ts";
import { emptyExtra, type FakePipeline, type FakeReviewer, type FakeVersion, FORK_ID, PROJECT_ID } from "./extra.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

const STATES = {
  approved: "approved",
  "changes-requested": "requested_changes",
  commented: "reviewed",
  pending: "review_started",
};
export const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

/** What only GitLab has. `requested` holds those who have yet to answer, and `reviewersOf` all who are listed. */
export class GitLabWorld extends World {
  private readonly logins: string[] = [];

  constructor(options: WorldOptions & Partial<Settings>) {
    super(options);
    const given = Object.entries(options).filter(([key]) => key in DEFAULT_SETTINGS);
    this.customs = { pullRef: (number) => `refs/merge-requests/${number}/head` };
    this.data.extra = emptyExtra(structuredClone({ ...DEFAULT_SETTINGS, ...Object.fromEntries(given) }));
  }

  private get extra() {
    return this.data.extra as ReturnType<typeof emptyExtra>;
  }

  get settings() {
    return this.extra.settings;
  }
  /** The merge requests on the merge train. */
  get train() {
    return this.extra.train;
  }
  /** Every quick action that a text sent through the API has run, and everyone whom one has newly mentioned. */
  get quickActions() {
    return this.extra.quickActions;
  }
  get mentions() {
    return this.extra.mentions;
  }

  idOf(name: string): number {
    const index = this.logins.findIndex((known) => same(known, name));
    return 100 + (index < 0 ? this.logins.push(name) - 1 : index);
  }

  nameOf(id: number | string): string | undefined {
    return this.logins[Number(id) - 100];
  }

  /** The teams, the project's namespace and all above them. */
  groups(): string[] {
    const paths = [...this.data.teams.keys(), this.repository.toLowerCase().replace(/\/[^/]*$/, "")];
    return [
      ...new Set(paths.flatMap((path) => path.split("/").map((_, at, parts) => parts.slice(0, at + 1).join("/")))),
    ];
  }

  isUser(login: string): boolean {
    return this.person(login).exists && !login.includes("/") && !this.groups().includes(login.toLowerCase());
  }

  /** Everyone who has been named so far. */
  users(): string[] {
    const named = [
      this.self,
      ...this.data.people.keys(),
      ...Object.keys({ ...this.settings.roles, ...this.settings.profiles }),
    ];
    for (const login of named) this.idOf(login);
    return this.logins.filter((login) => this.isUser(login));
  }

  levelOf(login: string): number {
    return this.settings.roles[login] ?? { none: 0, read: 20, write: 30, admin: 50 }[this.person(login).access];
  }

  reviewersOf(number: number): FakeReviewer[] {
    return remembered(this.extra.reviewers, number, () => []);
  }

  /** Oldest first. */
  versionsOf(number: number): FakeVersion[] {
    return remembered(this.extra.versions, number, () => []);
  }

  protected override record(thread: FakeIssue, event: Omit<FakeEvent, "id" | "at">): FakeEvent {
    const { id, at, type, after } = super.record(thread, event);
    const { number, head, base } = thread as FakePull;
    if (type.endsWith("pushed") || type === "base-changed")
      this.versionsOf(number).push({ id, at, head, start: this.tip(type === "base-changed" ? after : base) });
    return thread.events.at(-1)!;
  }

  /** The approvals that stand. */
  approvalsOf(pull: FakePull): FakeReview[] {
    const verdicts = pull.reviews.filter(({ state }) => state !== "commented" && state !== "pending");
    return [...new Map(verdicts.map((review) => [review.author, review])).values()].filter(
      ({ state }) => state === "approved",
    );
  }

  approves(pull: FakePull, login: string): boolean {
    return this.approvalsOf(pull).some(({ author }) => same(author, login));
  }

  /** Asking again takes the reviewer's approval away. */
  override request(number: number, name: string, by: { by?: string } = {}): void {
    const pull = this.pull(number);
    const listed = this.reviewersOf(number).find(({ login }) => same(login, name));
    if (listed && this.approves(pull, name)) this.dismiss(number, name);
    super.request(number, name, by);
    if (listed) listed.state = "unreviewed";
    else this.reviewersOf(number).push({ login: name, state: "unreviewed", at: pull.updatedAt });
  }

  override unrequest(number: number, name: string, by: { by?: string } = {}): void {
    const { requested } = this.pull(number);
    const index = this.reviewersOf(number).findIndex(({ login }) => same(login, name));
    if (index < 0) return;
    this.reviewersOf(number).splice(index, 1);
    if (!requested.some((login) => same(login, name))) requested.push(name);
    super.unrequest(number, name, by);
  }

  /** Nobody can approve twice, so approving again revokes the earlier one first. */
  override review(number: number, author: string, state: Verdict | "pending" = "approved", given = {}): FakeReview {
    const pull = this.pull(number);
    if (state === "approved" && this.approves(pull, author)) this.dismiss(number, author, { by: author });
    const review = super.review(number, author, state, given);
    const listed = this.reviewersOf(number).find(({ login }) => same(login, author));
    const keeps =
      listed?.state === "approved" ? state !== "changes-requested" : this.settings.legacy && state === "approved";
    if (listed && !keeps) listed.state = STATES[state];
    if (state !== "pending") pull.requested = pull.requested.filter((login) => !same(login, author));
    return review;
  }

  /** By the reviewer it is a revocation. By anyone else it leaves no note, like `reset_approvals`. */
  override dismiss(number: number, which: number | string, by: { by?: string } = {}): void {
    super.dismiss(number, which, by);
    const pull = this.pull(number);
    const { author } = pull.reviews.find(({ id }) => String(id) === pull.events.at(-1)!.name)!;
    const listed = this.reviewersOf(number).find(({ login }) => same(login, author));
    if (listed) listed.state = "unapproved";
  }

  /** What a paid tier does some time after a push. */
  resetApprovals(number: number): void {
    const pull = this.pull(number);
    for (const { id } of this.approvalsOf(pull)) {
      this.extra.resets.add(id);
      this.dismiss(number, id, { by: pull.author });
    }
  }

  wasReset(review: FakeReview): boolean {
    return this.extra.resets.has(review.id);
  }

  override setHead(pull: FakePull, commit: string, by = pull.author): string {
    const pushed = pull.head !== undefined;
    super.setHead(pull, commit, by);
    const { pipelines, syncingLooks } = this.settings;
    if (pipelines !== "none" && this.headPipeline(pull)?.head !== commit) this.startPipeline(pull.number);
    this.extra.train = this.train.filter((number) => number !== pull.number);
    if (pushed) this.extra.syncing.set(pull.number, syncingLooks);
    if (pushed && syncingLooks === 0) this.finishSync(pull);
    return commit;
  }

  isSyncing(pull: FakePull): boolean {
    return this.extra.syncing.has(pull.number);
  }

  /** Counts one look at a merge request that GitLab is still working on. */
  look(pull: FakePull): void {
    const left = this.extra.syncing.get(pull.number);
    if (left === 0) this.finishSync(pull);
    else if (left) this.extra.syncing.set(pull.number, left - 1);
  }

  private finishSync(pull: FakePull): void {
    this.extra.syncing.delete(pull.number);
    if (this.settings.resetOnPush && this.settings.tier === "premium") this.resetApprovals(pull.number);
  }

  startPipeline(number: number, kind: FakePipeline["kind"] = "jobs"): FakePipeline {
    const pull = this.pull(number);
    const { pipelines, forkPipelines } = this.settings;
    const inFork = pull.fork && forkPipelines === "fork";
    const merged = pipelines === "merged-results" && !inFork;
    const onBranch = inFork || (!pull.fork && ["branch", "none"].includes(pipelines));
    return this.addPipeline({
      kind,
      projectId: inFork ? FORK_ID : PROJECT_ID,
      head: pull.head,
      sha: merged
        ? this.commitTree(this.mergedTree(pull), [this.tip(pull.base), pull.head], "root", "Merge")
        : pull.head,
      ref: onBranch ? pull.branch : `refs/merge-requests/${number}/${merged ? "merge" : "head"}`,
    });
  }

  addPipeline(given: Omit<FakePipeline, "id">): FakePipeline {
    const pipeline = { ...given, id: this.nextId() };
    this.extra.pipelines.set(given.head, [...(this.extra.pipelines.get(given.head) ?? []), pipeline]);
    return pipeline;
  }

  /** Oldest first. */
  pipelinesAt(sha: string): FakePipeline[] {
    const heads = [sha, this.git.commit(sha).parents[1] ?? ""];
    return heads.flatMap((head) => this.extra.pipelines.get(head) ?? []).filter((pipeline) => pipeline.sha === sha);
  }

  /** It stays that of an earlier commit until the new head has one. */
  headPipeline(pull: FakePull): FakePipeline | undefined {
    return this.versionsOf(pull.number)
      .flatMap(({ head }) => this.extra.pipelines.get(head) ?? [])
      .findLast(({ ref }) => ref === pull.branch || ref.startsWith(`refs/merge-requests/${pull.number}/`));
  }

  editNote(number: number, id: number, body: string): void {
    this.thread(number).comments.find((comment) => comment.id === id)!.body = body;
    this.extra.edited.set(id, this.tick());
  }

  editedAt(id: number): string | undefined {
    return this.extra.edited.get(id);
  }

  /**
   * In the words of other forges: the note before usher's approval is that review's body, and the one before its
   * withdrawal is no comment. A note that belongs to neither stays a comment, so that a stray one shows.
   */
  override state(number: number): ThreadState {
    const state = super.state(number);
    const pull = this.findPull(number);
    if (!pull) return state;
    const left = [...pull.comments];
    const take = (kind: "approval" | "objection", before: number) => {
      const index = left.findLastIndex(
        ({ id, author, body }) => id < before && author === this.self && readMarker(kind, body),
      );
      return index < 0 ? undefined : left.splice(index, 1)[0]!.body;
    };
    const reviews = pull.reviews.map(({ id, author, state, body }) => {
      if (author !== this.self) return { author, state, body };
      const withdrawal = pull.events.find(
        ({ type, name, actor }) => type === "dismissed" && name === `${id}` && actor === author,
      );
      if (withdrawal) take("objection", withdrawal.id);
      return { author, state, body: body || (take("approval", id) ?? "") };
    });
    return { ...state, reviews, comments: left.map(({ author, body }) => ({ author, body })) };
  }
}
