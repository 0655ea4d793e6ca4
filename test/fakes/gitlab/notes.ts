import MarkdownIt from "markdown-it";
import type { FakeEvent, FakeIssue, FakePull } from "../types.ts";
import type { GitLabWorld } from "./world.ts";

export interface FakeNote {
  id: number;
  author: string;
  body: string;
  at: string;
  system: boolean;
  editedAt?: string;
}

function prose(world: GitLabWorld, thread: FakeIssue, event: FakeEvent): string | undefined {
  const { type, name, actor, before, after } = event;
  const review = (thread as FakePull).reviews?.find(({ id }) => String(id) === name);
  if (type === "reviewed" && review) {
    const verdict = review.was ?? review.state;
    if (verdict === "approved") return "approved this merge request";
    // Nothing dismisses a request for changes on GitLab, so a story's dismissed one never was.
    if (world.settings.legacy || review.was) return undefined;
    return { "changes-requested": "requested changes", commented: "left review comments" }[verdict as string];
  }
  if (type === "dismissed" && review?.was === "approved") {
    if (world.wasReset(review)) return `reset approvals from @${review.author} by pushing to the branch`;
    return actor === review.author ? "unapproved this merge request" : undefined;
  }
  const sentences: Partial<Record<FakeEvent["type"], string>> = {
    requested: `requested review from @${name}`,
    unrequested: `removed review request for @${name}`,
    assigned: `assigned to @${name}`,
    unassigned: `unassigned @${name}`,
    pushed: before && "added 1 commit",
    "force-pushed": "added 1 commit",
    "base-changed": `changed target branch from \`${before}\` to \`${after}\``,
    drafted: "marked this merge request as **draft**",
    ready: "marked this merge request as **ready**",
  };
  return sentences[type];
}

/** Comments, the words of reviews and system notes, oldest first. */
export function notesOf(world: GitLabWorld, thread: FakeIssue): FakeNote[] {
  const remarks = ((thread as FakePull).reviews ?? []).filter(({ body, state }) => body && state !== "pending");
  return [
    ...thread.comments.map((comment) => ({ ...comment, system: false, editedAt: world.editedAt(comment.id) })),
    ...remarks.map(({ id, author, body, at, editor }) => {
      const editedAt = editor && new Date(Date.parse(at) + 60_000).toISOString();
      return { id, author, body, at, system: false, editedAt };
    }),
    ...thread.events.flatMap((event) => {
      const body = prose(world, thread, event);
      return body ? { id: event.id, author: event.actor, body, at: event.at, system: true } : [];
    }),
  ].sort((a, b) => a.id - b.id);
}

const markdown = new MarkdownIt({ html: true });

function mentionsIn(text: string): string[] {
  const prose = markdown.render(text).replace(/<(pre|code)\b[\s\S]*?<\/\1>|<!--[\s\S]*?-->|<[^>]*>/g, " ");
  return [...prose.matchAll(/(?<!\w)@([\w][\w./-]*\w|\w)/g)].map((match) => match[1]!);
}

export function recordMentions(world: GitLabWorld, text: string, before = ""): void {
  const known = mentionsIn(before);
  world.mentions.push(...new Set(mentionsIn(text).filter((name) => !known.includes(name))));
}

/** Runs the quick actions in a text and gives what is left to store. Unlike GitLab it spares no code block. */
export function takeText(world: GitLabWorld, number: number, text: string, before = ""): string {
  const by = { by: world.self };
  const commands: Record<string, (argument: string) => unknown> = {
    approve: () => world.review(number, world.self),
    merge: () => world.merge(number, "merge", by),
    close: () => world.close(number),
    draft: () => world.setDraft(number, true),
    label: (label) => world.label(number, label.replace(/^~/, ""), by),
    assign: (name) => world.assign(number, name.replace(/^@/, ""), by),
    request_review: (name) => world.request(number, name.replace(/^@/, ""), by),
  };
  const lines = text
    .replaceAll("\r", "")
    .split("\n")
    .filter((line) => {
      const [, name = "", argument = ""] = /^\/(\w+)(?: (.*))?\s*$/.exec(line) ?? [];
      if (!Object.hasOwn(commands, name.toLowerCase())) return true;
      world.quickActions.push(line);
      commands[name.toLowerCase()]!(argument);
      return false;
    });
  const stored = lines.join("\n").trimEnd();
  recordMentions(world, stored, before);
  return stored;
}
