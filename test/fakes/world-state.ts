import { STATUS_CONTEXT } from "../../src/model/markers.ts";
import { changedFiles, commitsBetween, type FileChange } from "./git-graph.ts";
import { type Edits, GitStore } from "./git-store.ts";
import type {
  FakeCheck,
  FakeEvent,
  FakeIssue,
  FakePerson,
  FakePull,
  FakeStatus,
  FakeTeam,
  ThreadState,
  WorldOptions,
} from "./types.ts";

const DAY = 86_400;

/** What a forge holds, and the ways to read it. */
export class WorldState {
  readonly repository: string;
  readonly defaultBranch: string;
  readonly self: string;
  readonly git: GitStore;
  /** Seconds that pass with each event. At 0, things happen within one second. */
  step = 60;
  /** Plain data, all of which a snapshot keeps. Statuses and checks are by commit; `extra` is for one forge's own. */
  data = {
    clock: Math.floor(Date.now() / 1000) - DAY,
    lastId: 1000,
    people: new Map<string, Partial<FakePerson>>(),
    teams: new Map<string, FakeTeam>(),
    threads: new Map<number, FakeIssue>(),
    statuses: new Map<string, FakeStatus[]>(),
    checks: new Map<string, FakeCheck[]>(),
    extra: {} as Record<string, any>,
  };
  private readonly diffs = new Map<string, FileChange[]>();

  constructor({ repository, defaultBranch, self, people = {}, teams = {}, history = [], files }: WorldOptions = {}) {
    this.repository = repository ?? "acme/shop";
    this.defaultBranch = defaultBranch ?? "main";
    this.self = self ?? "usher[bot]";
    this.git = new GitStore(this.defaultBranch);
    for (const [login, person] of Object.entries(people)) this.setPerson(login, person);
    for (const [name, team] of Object.entries(teams)) {
      const given = Array.isArray(team) ? { members: team } : team;
      this.data.teams.set(name.toLowerCase(), { members: [], access: "write", ...given });
    }
    const commits = [...history, { author: "root", files: files ?? { "README.md": "# Shop\n" }, message: "Set up" }];
    this.data.clock -= commits.length * DAY;
    for (const { author, files, message } of commits) {
      this.data.clock += DAY;
      const commit = this.commit(this.git.resolve(this.defaultBranch), files, author, message);
      this.git.refs.set(`refs/heads/${this.defaultBranch}`, commit);
    }
  }

  /** Moves the forge's clock on, and reads it. */
  tick(): string {
    this.data.clock += this.step;
    return new Date(this.data.clock * 1000).toISOString().replace(".000", "");
  }

  nextId(): number {
    return ++this.data.lastId;
  }

  person(login: string): FakePerson {
    const given = this.data.people.get(login.toLowerCase());
    const bot = given?.bot ?? login.endsWith("[bot]");
    const access = given?.access ?? (given?.exists === false ? "none" : "write");
    const member = !bot && access !== "none";
    return { access, exists: true, busy: false, member, bot, emails: [`${login}@example.com`], ...given };
  }

  setPerson(login: string, person: Partial<FakePerson>): void {
    this.data.people.set(login.toLowerCase(), { ...this.data.people.get(login.toLowerCase()), ...person });
  }

  /** The account that an address belongs to: a stated one, or `LOGIN@example.com`. */
  loginOf(email: string): string | undefined {
    const address = email.toLowerCase();
    const stated = [...this.data.people].find(([, { emails }]) => emails?.includes(address))?.[0];
    const login = stated ?? /^(?:\d+\+)?(.+)@(?:example\.com|users\.noreply\..+)$/.exec(address)?.[1];
    const known = login ? this.person(login) : undefined;
    return known?.exists && (known.emails.includes(address) || address.includes("noreply")) ? login : undefined;
  }

  team(name: string): FakeTeam | undefined {
    return this.data.teams.get(name.toLowerCase());
  }

  thread(number: number): FakeIssue {
    const thread = this.data.threads.get(number);
    if (!thread) throw new Error(`The fake has no #${number}.`);
    return thread;
  }

  findPull(number: number): FakePull | undefined {
    const thread = this.data.threads.get(number);
    return thread?.kind === "pull" ? (thread as FakePull) : undefined;
  }

  pull(number: number): FakePull {
    const pull = this.findPull(number);
    if (!pull) throw new Error(`The fake has no pull request #${number}.`);
    return pull;
  }

  /** Oldest first. */
  pulls(): FakePull[] {
    return [...this.data.threads.values()].filter((thread): thread is FakePull => thread.kind === "pull");
  }

  tip(branch = this.defaultBranch): string {
    const commit = this.git.resolve(branch);
    if (!commit) throw new Error(`The fake has no branch ${branch}.`);
    return commit;
  }

  /** A file's text on a branch or in a commit. */
  file(path: string, revision = this.defaultBranch): string | undefined {
    const entry = this.git.entry(this.tip(revision), path);
    return entry && this.git.read(entry.oid).toString();
  }

  /** The commit that a pull request is compared with. */
  baseOf(pull: FakePull): string {
    return pull.merged?.base ?? this.git.resolve(pull.base) ?? this.tip();
  }

  diff(base: string, head: string): FileChange[] {
    if (!this.diffs.has(base + head)) this.diffs.set(base + head, changedFiles(this.git, base, head));
    return this.diffs.get(base + head)!;
  }

  filesOf(pull: FakePull): FileChange[] {
    return this.diff(this.baseOf(pull), pull.head);
  }

  /** Oldest first. */
  commitsOf(pull: FakePull): string[] {
    return commitsBetween(this.git, this.baseOf(pull), pull.head);
  }

  /** The last status of each context. */
  statusesOf(commit: string): FakeStatus[] {
    return [
      ...new Map(this.data.statuses.get(commit)?.map((status) => [status.context.toLowerCase(), status])).values(),
    ];
  }

  checksOf(commit: string): FakeCheck[] {
    return this.data.checks.get(commit) ?? [];
  }

  state(number: number): ThreadState {
    const { state, assignees, labels, comments, events } = this.thread(number);
    const pull = this.findPull(number);
    const statuses: ThreadState["statuses"] = {};
    for (const commit of events.flatMap(({ type, after }) => (type.endsWith("pushed") ? after! : []))) {
      const status = this.statusesOf(commit).find(({ context }) => context === STATUS_CONTEXT);
      if (status) statuses[commit] = { state: status.state, description: status.description };
    }
    return {
      state,
      merged: state === "merged",
      requested: pull?.requested.toSorted() ?? [],
      assignees: assignees.toSorted(),
      labels: labels.toSorted(),
      reviews: pull?.reviews.map(({ author, state, body }) => ({ author, state, body })) ?? [],
      comments: comments.map(({ author, body }) => ({ author, body })),
      status: pull && statuses[pull.head],
      statuses,
    };
  }

  /** Gives the function that puts everything back as it is now, as often as it is called. */
  snapshot(): () => void {
    const saved = structuredClone({ data: this.data, refs: this.git.refs });
    return () => {
      ({ data: this.data, refs: this.git.refs } = structuredClone(saved));
    };
  }

  /** Makes a commit, and moves no branch. */
  commit(parent: string | undefined, files: Edits, login: string, message = "Change"): string {
    const tree = this.git.edit(parent && this.git.commit(parent).tree, files);
    return this.commitTree(tree, parent ? [parent] : [], login, message);
  }

  protected commitTree(tree: string, parents: string[], login: string, message: string): string {
    const author = { name: login, email: this.person(login).emails[0] ?? "nobody@example.org" };
    return this.git.writeCommit({ tree, parents, author, time: this.data.clock, message });
  }

  protected record(thread: FakeIssue, event: Omit<FakeEvent, "id" | "at">): FakeEvent {
    const recorded = { ...event, id: this.nextId(), at: this.tick() };
    thread.updatedAt = recorded.at;
    thread.events.push(recorded);
    return recorded;
  }
}
