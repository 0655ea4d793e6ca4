import { InputError } from "../../model/errors.ts";
import { writeMarker } from "../../model/markers.ts";
import { includesName, isBotLogin, sameName } from "../../model/names.ts";
import type { OwnComment, Pull, RequestEvent, Review } from "../../model/pull.ts";
import { MemoryRepo, type Snapshot } from "./memory-repo.ts";
import type { Scenario, ScenarioEvent, ScenarioPull } from "./schema.ts";

/** The account that usher runs as in a scenario. */
const SELF = "usher[bot]";

function edited(files: Snapshot, edits: Iterable<readonly [string, string | null]>): Snapshot {
  const result = new Map(files);
  for (const [path, text] of edits) text === null ? result.delete(path) : result.set(path, text);
  return result;
}

/** Plays a scenario's events as the forge would. */
export class Timeline {
  readonly repo = new MemoryRepo();
  private readonly scenario: Scenario;
  private readonly pull: ScenarioPull;
  private baseFiles: Snapshot;
  private base: string;
  private head: string;
  private readonly edits = new Map<string, string | null>();
  private requested: Pull["requested"] = [];
  private readonly requestEvents: RequestEvent[] = [];
  private reviews: Review[] = [];
  private readonly ownComments: OwnComment[] = [];
  private labels: string[];
  private readonly removedLabels: string[] = [];

  constructor(scenario: Scenario, pull: ScenarioPull) {
    this.scenario = scenario;
    this.pull = pull;
    this.labels = [...pull.labels];
    this.baseFiles = new Map(Object.entries(scenario.files));
    this.base = this.repo.commit(this.baseFiles);
    this.head = this.repo.commit(this.baseFiles, this.base);
    // An event without a time follows the one before by a second, or else the timeline ends just before now.
    let time = Date.parse(scenario.now) - (pull.timeline.length + 1) * 1000;
    for (const event of pull.timeline) {
      time = event.at ? Date.parse(event.at) : time + 1000;
      this.playFiles(event);
      this.playPeople(event, new Date(time).toISOString());
    }
  }

  private playFiles({ push, rename, rebase }: ScenarioEvent): void {
    if (!push && !rename && !rebase) return;
    for (const [path, text] of Object.entries(push ?? {})) this.edits.set(path, text);
    for (const [from, to] of Object.entries(rename ?? {})) {
      const text = edited(this.baseFiles, this.edits).get(from);
      if (text === undefined) throw new InputError(`The scenario renames ${from}, which does not exist at that point.`);
      this.edits.set(from, null).set(to, text);
    }
    if (rebase) {
      this.baseFiles = edited(this.baseFiles, Object.entries(rebase));
      this.base = this.repo.commit(this.baseFiles);
    }
    this.head = this.repo.commit(edited(this.baseFiles, this.edits), this.base);
  }

  private playPeople(event: ScenarioEvent, at: string): void {
    const { request, unrequest, review, dismiss, comment, label, unlabel, asCodeOwner } = event;
    const own = event.by === SELF;
    const name = request ?? unrequest;
    if (name !== undefined) {
      this.requested = [
        ...this.requested.filter((other) => !sameName(other.name, name)),
        ...(request ? [{ name, asCodeOwner }] : []),
      ];
      this.requestEvents.push({ type: request ? "requested" : "removed", name, at, own });
    }
    if (review !== undefined) this.playReview(review, event, at);
    if (dismiss !== undefined) {
      const last = this.reviews.findLast(({ author, state }) => sameName(author, dismiss) && state !== "commented");
      this.reviews = this.reviews.map((other) =>
        other === last ? { ...other, state: "dismissed", wasApproval: other.state === "approved" } : other,
      );
    }
    if (comment !== undefined && own) {
      const body = comment.includes("<!-- usher:") ? comment : `${comment} ${writeMarker("comment")}`;
      this.ownComments.push({ id: `comment-${this.ownComments.length + 1}`, body });
    }
    if (label !== undefined) this.labels.push(label);
    if (unlabel !== undefined) {
      this.labels = this.labels.filter((other) => other !== unlabel);
      if (!own) this.removedLabels.push(unlabel);
    }
  }

  private playReview(author: string, { state = "approved", body = "" }: ScenarioEvent, at: string): void {
    const own = author === SELF;
    const commit = this.head;
    const marker =
      state === "approved" ? writeMarker("approval", { commit, ground: "risk" }) : writeMarker("objection", { commit });
    const text = own && !body.includes("<!-- usher:") ? `${body} ${marker}` : body;
    this.reviews.push({
      id: `review-${this.reviews.length + 1}`,
      author,
      state,
      body: text,
      at,
      seen: [commit],
      own,
      bot: isBotLogin(author),
    });
    const teams = Object.entries(this.scenario.teams).filter(
      ([, members]) => members !== "unreadable" && includesName(members, author),
    );
    const answered = sameName(author, this.pull.author) ? [] : [author, ...teams.map(([team]) => team)];
    this.requested = this.requested.filter(({ name }) => !includesName(answered, name));
  }

  result(authorIsMember: boolean): Pull {
    const { number, author, title, body, state, assignees, draft, fork, suggested, base, head } = this.pull;
    const { labels, requested, requestEvents, reviews, ownComments } = this;
    return {
      ...{ kind: "pull", number, author, title, body, state, assignees, draft, fork, suggested, authorIsMember },
      ...{ labels, requested, requestEvents, reviews, ownComments },
      authorIsBot: isBotLogin(author),
      removed: { labels: this.removedLabels, assignees: [] },
      base: { branch: base, commit: this.base },
      head: { branch: head, commit: this.head },
    };
  }
}
