import { readMarker, writeMarker } from "../../model/markers.ts";
import { includesName } from "../../model/names.ts";
import type { Review } from "../../model/pull.ts";
import { asMeant } from "./quick-actions.ts";
import type { Note, User } from "./schemas.ts";
import { namesIn, says } from "./system-notes.ts";
import type { Timeline } from "./timeline.ts";

/** An approval's system note is written in the background, so the approval may be this much older. */
const NOTE_DELAY_MS = 30_000;
/** A person's note belongs to their approval if it is this close to it. */
const REMARK_WINDOW_MS = 120_000;

/** One approval, past or present. It was given between `earliest` and `at`. */
interface Given {
  readonly user: User;
  readonly note?: Note;
  readonly current: boolean;
  readonly earliest: number;
  readonly at: string;
}

const time = (note: Note): number => Date.parse(note.created_at);

/** The list of approvals says who approves now. Notes only say when, and who once did. */
function approvalsGiven({ notes, approvals, request }: Timeline): Given[] {
  const given = new Map<Note | User, Given>();
  for (const note of notes.filter((one) => says(one, "approved")))
    given.set(note, {
      user: note.author,
      note,
      current: false,
      earliest: time(note) - NOTE_DELAY_MS,
      at: note.created_at,
    });
  for (const { user, approved_at: exact } of approvals) {
    const last = notes.findLast(
      (one) => one.author.id === user.id && (says(one, "approved") || says(one, "unapproved")),
    );
    const noted = last && given.get(last);
    const fits = noted && !(exact && Date.parse(noted.at) < Date.parse(exact) - NOTE_DELAY_MS);
    const dated = fits ? noted : { user, earliest: -Infinity, at: request.updated_at };
    given.set(fits ? last : user, {
      ...dated,
      current: true,
      ...(exact && { earliest: Date.parse(exact), at: exact }),
    });
  }
  return [...given.values()];
}

/** Every commit that was the head at some moment of this span, by the server's clock. */
function headsDuring({ versions }: Timeline, from: number, to: number): string[] {
  const heads = versions.filter((version, index) => {
    const next = versions[index + 1];
    return Date.parse(version.created_at) <= to && (!next || Date.parse(next.created_at) >= from);
  });
  const commits = heads.map((version) => version.head_commit_sha);
  return commits.every((commit) => commit !== null) ? [...new Set(commits)] : [];
}

function headsAt(timeline: Timeline, { earliest, at }: Given): string[] {
  return headsDuring(timeline, earliest, earliest === -Infinity ? Infinity : Date.parse(at));
}

/** The note that usher wrote just before this approval of its own. */
function ownWords(timeline: Timeline, given: Given): string | undefined {
  const before = timeline.notes.filter(
    ({ id, author }) => author.id === given.user.id && id < (given.note?.id ?? Infinity),
  );
  const index = before.findLastIndex((note) => !note.system && readMarker("approval", note.body));
  const [words, ...since] = index < 0 ? [] : before.slice(index);
  if (!words || since.some((note) => says(note, "unapproved"))) return undefined;
  // The account may be a person's too, and their own later approval is not usher's.
  const used = since.some((note) => says(note, "approved"));
  const { commit = "" } = readMarker("approval", words.body) ?? {};
  return !used || headsAt(timeline, given).includes(commit) ? asMeant(words.body) : undefined;
}

/** What a person wrote with their approval, about the same commit. REST does not say who edited a note, so any edit voids it. */
function remarksWith(timeline: Timeline, { user, earliest, at }: Given): string {
  const approvedAt = Date.parse(at);
  const belongs = (note: Note): boolean =>
    !note.system &&
    note.author.id === user.id &&
    !note.body.includes("<!-- usher:") &&
    Date.parse(note.updated_at) - time(note) < 1000 &&
    Math.abs(time(note) - approvedAt) <= REMARK_WINDOW_MS &&
    headsDuring(timeline, Math.min(time(note), earliest), Math.max(time(note), approvedAt)).length === 1;
  return timeline.notes
    .filter(belongs)
    .map(({ body }) => body.replace(/^\s*>.*$/gm, "").trim())
    .join("\n");
}

/** GitLab's reset after a push runs late, and can wipe an approval of the new head. Nobody meant to take that one back. */
function wasWiped({ notes, request }: Timeline, { note, user, current }: Given, body: string): boolean {
  return (
    !current &&
    readMarker("approval", body)?.commit === request.sha &&
    notes.some(
      (later) => later.id > (note?.id ?? 0) && says(later, "reset") && includesName(namesIn(later.body), user.username),
    )
  );
}

/** When the diff last changed without a push: the target branch was swapped, or rewritten. */
function lastChangeOfBase({ notes, versions }: Timeline): number {
  const rebased = versions.filter(({ head_commit_sha: head, base_commit_sha: base, patch_id_sha: patch }, index) => {
    const last = versions[index - 1];
    return last?.head_commit_sha === head && last.base_commit_sha !== base && !(patch && patch === last.patch_id_sha);
  });
  const changes = [...notes.filter((note) => says(note, "retargeted")), ...rebased];
  return Math.max(...changes.map(({ created_at: at }) => Date.parse(at)));
}

function approvalReviews(timeline: Timeline): Review[] {
  const { self } = timeline;
  const retargetedAt = lastChangeOfBase(timeline);
  return approvalsGiven(timeline).flatMap((given): Review[] => {
    const { user, note, current, earliest, at } = given;
    const heads = headsAt(timeline, given);
    // A bot's approval is usher's even if its note is gone, so that it can always be withdrawn.
    const bare = self.bot ? writeMarker("approval", { commit: heads.at(-1), ground: "risk" }) : undefined;
    const ours = user.id === self.id ? (ownWords(timeline, given) ?? bare) : undefined;
    if (ours && wasWiped(timeline, given, ours)) return [];
    return [
      {
        id: note ? String(note.id) : `approval-${user.id}`,
        author: user.username,
        ...(current ? { state: "approved" } : { state: "dismissed", wasApproval: true }),
        body: ours ?? remarksWith(timeline, given),
        at,
        seen: retargetedAt > -Infinity && retargetedAt >= earliest ? [] : heads,
        own: user.id === self.id,
      },
    ];
  });
}

/** Approvals, requests for changes and submitted reviews, oldest first. `bot` is left to the caller. */
export function reviewsOf(timeline: Timeline): Review[] {
  const { notes, reviewers, self, request } = timeline;
  const review = (id: string, user: User, state: Review["state"], at: string): Review => ({
    id,
    author: user.username,
    state,
    body: "",
    at,
    seen: [],
    own: user.id === self.id,
  });
  const noted = notes.flatMap((note) => {
    const state = says(note, "objected") ? "changes-requested" : says(note, "commented") ? "commented" : undefined;
    return state ? review(String(note.id), note.author, state, note.created_at) : [];
  });
  const reviews = [...approvalReviews(timeline), ...noted].sort(
    (a, b) => Date.parse(a.at) - Date.parse(b.at) || (Number(a.id) || Infinity) - (Number(b.id) || Infinity) || 0,
  );
  // Older servers change a reviewer's state without a note.
  for (const { user, state } of reviewers) {
    const theirs = reviews.filter(({ author }) => author === user.username);
    const verdict = theirs.findLast((one) => one.state !== "commented")?.state;
    if (state === "requested_changes" && verdict !== "changes-requested")
      reviews.push(review(`state-${user.id}`, user, "changes-requested", request.updated_at));
    else if (state === "reviewed" && theirs.length === 0)
      reviews.push(review(`state-${user.id}`, user, "commented", request.updated_at));
  }
  return reviews;
}
