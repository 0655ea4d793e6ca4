import type { Note } from "./schemas.ts";

// GitLab keeps most of a merge request's history only as English prose. Anyone can type the same words, so every
// reader here first asks whether GitLab itself wrote the note.

const KINDS = {
  approved: /^approved this merge request/,
  unapproved: /^unapproved this merge request/,
  objected: /^requested changes/,
  commented: /^left review comments/,
  reset: /^reset approvals /,
  retargeted: /^(changed (automatically )?target branch |deleted the .* now targets )/,
  ready: /^marked this merge request as \*\*ready\*\*/,
};

export function says(note: Note, kind: keyof typeof KINDS): boolean {
  return note.system && KINDS[kind].test(note.body);
}

export function namesIn(text: string): string[] {
  return [...text.matchAll(/@([^\s,]+)/g)].map(([, name = ""]) => name);
}

const LISTS = {
  reviewers: { added: "requested review from", removed: "removed review request for" },
  assignees: { added: "assigned to", removed: "unassigned" },
};

/** Reads "requested review from @a, @b, and @c and removed review request for @d", and the like. */
export function changesIn(note: Note, list: keyof typeof LISTS): { name: string; added: boolean }[] {
  const { added, removed } = LISTS[list];
  if (!note.system || ![added, removed].some((words) => note.body.startsWith(`${words} @`))) return [];
  const [before = "", after = ""] = ` ${note.body}`.split(` ${removed} `);
  return [
    ...namesIn(before).map((name) => ({ name, added: true })),
    ...namesIn(after).map((name) => ({ name, added: false })),
  ];
}
