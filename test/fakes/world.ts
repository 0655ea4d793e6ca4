import { ancestry, mergeBase, mergeTrees, replay } from "./git-graph.ts";
import type { Edits } from "./git-store.ts";
import type {
  FakeCheck,
  FakeComment,
  FakeEvent,
  FakeIssue,
  FakePull,
  FakeReview,
  FakeStatus,
  MergeMethod,
  NewPull,
  Verdict,
} from "./types.ts";
import { WorldState } from "./world-state.ts";

type NewIssue = Partial<Pick<FakeIssue, "author" | "title" | "body" | "labels">>;
type By = { by?: string };
type Pushing = By & { message?: string };

/** Where one forge differs from another. */
interface Customs {
  pullRef(number: number): string;
  afterReview?(pull: FakePull, review: FakeReview): void;
  afterPush?(pull: FakePull, before: string): void;
}

const same = (a: string) => (b: string) => a.toLowerCase() === b.toLowerCase();

/** What people do on a forge. Nothing is refused here; a forge's API checks its own rules first. `by` is the author unless given. */
export class World extends WorldState {
  customs: Customs = { pullRef: (number) => `refs/pull/${number}/head` };

  openIssue({ author = "cy", title = "Something is wrong", body = "", labels = [] }: NewIssue = {}): number {
    const number = this.data.threads.size + 1;
    const at = this.tick();
    const lists = { labels: [...labels], assignees: [], comments: [], events: [] };
    this.data.threads.set(number, {
      kind: "issue",
      number,
      title,
      body,
      author,
      state: "open",
      createdAt: at,
      updatedAt: at,
      ...lists,
    });
    return number;
  }

  /** With a `branch` that exists and no `files`, it is opened from that branch as it is. */
  openPull({ files, message, on, draft = false, fork = false, ...given }: NewPull = {}): number {
    const number = this.openIssue({ title: "Tidy up", ...given });
    const base = on ? this.pull(on).branch : (given.base ?? this.defaultBranch);
    const branch = given.branch ?? `change-${number}`;
    const pull = Object.assign(this.thread(number), {
      kind: "pull",
      draft,
      fork,
      base,
      branch,
      requested: [],
      reviews: [],
    }) as FakePull;
    const existing = files || fork ? undefined : this.git.resolve(branch);
    const edits = files ?? { [`notes/${number}.txt`]: `Note ${number}\n` };
    this.setHead(pull, existing ?? this.commit(this.tip(base), edits, pull.author, message ?? pull.title), pull.author);
    return number;
  }

  /** Thousands take about a second, and no process. */
  openPulls(count: number, each: (index: number) => NewPull = () => ({})): number[] {
    const { step } = this;
    this.step = 0;
    const numbers = Array.from({ length: count }, (_, index) => this.openPull(each(index)));
    this.step = step;
    return numbers;
  }

  /** Points a pull request at any commit. It is a force push unless that commit follows the old head. */
  setHead(pull: FakePull, commit: string, by = pull.author): string {
    const before = pull.head as string | undefined;
    pull.head = commit;
    this.git.refs.set(this.customs.pullRef(pull.number), commit);
    if (!pull.fork) this.git.refs.set(`refs/heads/${pull.branch}`, commit);
    const forced = before !== undefined && !ancestry(this.git, commit).has(before);
    this.record(pull, { type: forced ? "force-pushed" : "pushed", actor: by, before, after: commit });
    for (const above of forced && !pull.fork ? this.pulls() : [])
      if (above.state === "open" && above.base === pull.branch)
        this.record(above, { type: "base-force-pushed", actor: by });
    if (before) this.customs.afterPush?.(pull, before);
    return commit;
  }

  push(number: number, files: Edits, { by, message }: Pushing = {}): string {
    const pull = this.pull(number);
    return this.setHead(pull, this.commit(pull.head, files, by ?? pull.author, message), by);
  }

  /** Amends the last commit with these edits. */
  forcePush(number: number, files: Edits, { by }: By = {}): string {
    const pull = this.pull(number);
    return this.setHead(pull, this.amended(pull.head, files), by);
  }

  /** Onto the base branch's tip. `files` are slipped into the last commit. */
  rebase(number: number, files: Edits = {}): string {
    const pull = this.pull(number);
    return this.setHead(pull, this.amended(replay(this.git, this.tip(pull.base), pull.head, this.data.clock), files));
  }

  /** Merges the base branch into the pull request. `files` are hidden in the merge commit. */
  mergeBaseIn(number: number, files: Edits = {}): string {
    const pull = this.pull(number);
    const tree = this.git.edit(this.mergedTree(pull), files);
    return this.setHead(
      pull,
      this.commitTree(tree, [pull.head, this.tip(pull.base)], pull.author, `Merge ${pull.base}`),
    );
  }

  /** Commits straight to a branch, which starts from the default one if it is new. */
  advance(
    files: Edits,
    { branch = this.defaultBranch, by = "root", message }: Pushing & { branch?: string } = {},
  ): string {
    this.tick();
    const commit = this.commit(this.git.resolve(branch) ?? this.tip(), files, by, message);
    this.moveBranch(branch, commit, by);
    return commit;
  }

  /** Makes or moves a branch. Open pull requests from it follow. */
  moveBranch(branch: string, commit = this.tip(), by = "root"): void {
    this.git.refs.set(`refs/heads/${branch}`, commit);
    for (const pull of this.pulls())
      if (pull.state === "open" && !pull.fork && pull.branch === branch && pull.head !== commit)
        this.setHead(pull, commit, by);
  }

  /** Takes in what `git push` has done. */
  receivePush(): void {
    const refs = this.git.pushedRefs();
    for (const ref of this.git.refs.keys()) if (!refs.has(ref)) this.git.refs.delete(ref);
    for (const [ref, commit] of refs)
      if (ref.startsWith("refs/heads/") && this.git.refs.get(ref) !== commit)
        this.moveBranch(ref.slice(11), commit, this.self);
  }

  changeBase(number: number, base: string, { by }: By = {}): void {
    const pull = this.pull(number);
    this.record(pull, { type: "base-changed", actor: by ?? pull.author, before: pull.base, after: base });
    pull.base = base;
  }

  setDraft(number: number, draft: boolean): void {
    const pull = this.pull(number);
    pull.draft = draft;
    this.record(pull, { type: draft ? "drafted" : "ready", actor: pull.author });
  }

  request(number: number, name: string, { by }: By = {}): void {
    this.add(number, this.pull(number).requested, name, "requested", by);
  }

  unrequest(number: number, name: string, { by }: By = {}): void {
    this.remove(number, this.pull(number).requested, name, "unrequested", by);
  }

  label(number: number, label: string, { by }: By = {}): void {
    this.add(number, this.thread(number).labels, label, "labeled", by);
  }

  unlabel(number: number, label: string, { by }: By = {}): void {
    this.remove(number, this.thread(number).labels, label, "unlabeled", by);
  }

  assign(number: number, login: string, { by }: By = {}): void {
    this.add(number, this.thread(number).assignees, login, "assigned", by);
  }

  unassign(number: number, login: string, { by }: By = {}): void {
    this.remove(number, this.thread(number).assignees, login, "unassigned", by);
  }

  /** Of the head, unless `commit` says that the reviewer's page was older. */
  review(
    number: number,
    author: string,
    state: Verdict | "pending" = "approved",
    { body = "", commit = "" } = {},
  ): FakeReview {
    const pull = this.pull(number);
    const id = this.nextId();
    const { at } = this.record(pull, { type: "reviewed", actor: author, name: String(id) });
    const review: FakeReview = { id, author, state, body, at, commit: commit || pull.head };
    pull.reviews.push(review);
    this.customs.afterReview?.(pull, review);
    return review;
  }

  /** A review by its id, or somebody's last verdict. */
  dismiss(number: number, which: number | string, { by = "root" }: By = {}): void {
    const pull = this.pull(number);
    const review = pull.reviews.findLast(
      ({ id, author, state }) => id === which || (author === which && state !== "commented"),
    )!;
    Object.assign(review, { was: review.state, state: "dismissed" });
    this.record(pull, { type: "dismissed", actor: by, name: String(review.id) });
  }

  comment(number: number, author: string, body: string): FakeComment {
    const thread = this.thread(number);
    const comment = { id: this.nextId(), author, body, at: this.tick() };
    thread.updatedAt = comment.at;
    thread.comments.push(comment);
    return comment;
  }

  setStatus(commit: string, status: Pick<FakeStatus, "context" | "state"> & Partial<FakeStatus>): FakeStatus {
    const written = { description: "", creator: "ci[bot]", at: this.tick(), ...status };
    this.data.statuses.set(commit, [...(this.data.statuses.get(commit) ?? []), written]);
    return written;
  }

  /** A job's result on the pull request's head. */
  setCheck(number: number, name: string, state: FakeCheck["state"], { run }: { run?: number } = {}): void {
    const { head } = this.pull(number);
    const others = this.checksOf(head).filter((check) => check.name !== name || check.run !== run);
    this.data.checks.set(head, [...others, { name, state, run }]);
  }

  close(number: number): void {
    Object.assign(this.thread(number), { state: "closed", updatedAt: this.tick() });
  }

  /** Throws a `MergeConflict` if there is one. */
  mergedTree(pull: FakePull): string {
    const base = this.tip(pull.base);
    return mergeTrees(this.git, mergeBase(this.git, base, pull.head), base, pull.head);
  }

  /** Gives the commit that landed. */
  merge(number: number, method: MergeMethod = "merge", { by = "root" }: By = {}): string {
    const pull = this.pull(number);
    const [base, at] = [this.tip(pull.base), this.tick()];
    const commit = {
      merge: () =>
        this.commitTree(this.mergedTree(pull), [base, pull.head], by, `Merge pull request #${number}\n\n${pull.title}`),
      squash: () => this.commitTree(this.mergedTree(pull), [base], pull.author, `${pull.title} (#${number})`),
      rebase: () => replay(this.git, base, pull.head, this.data.clock),
    }[method]();
    Object.assign(pull, { state: "merged", updatedAt: at, merged: { at, by, method, commit, base } });
    this.moveBranch(pull.base, commit, by);
    return commit;
  }

  private amended(commit: string, files: Edits): string {
    const old = this.git.commit(commit);
    return this.git.writeCommit({ ...old, tree: this.git.edit(old.tree, files), time: old.time + 1 });
  }

  private add(number: number, list: string[], name: string, type: FakeEvent["type"], by?: string): void {
    if (list.some(same(name))) return;
    list.push(name);
    this.record(this.thread(number), { type, name, actor: by ?? this.thread(number).author });
  }

  private remove(number: number, list: string[], name: string, type: FakeEvent["type"], by?: string): void {
    if (!list.some(same(name))) return;
    const [removed] = list.splice(list.findIndex(same(name)), 1);
    this.record(this.thread(number), { type, name: removed, actor: by ?? this.thread(number).author });
  }
}
