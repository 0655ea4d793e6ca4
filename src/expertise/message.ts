/** What a commit's message says. People are contacts: `Name <address>`, a bare name, or `@login`. */
export interface Message {
  readonly subject: string;
  readonly coAuthors?: readonly string[];
  readonly reviewers?: readonly string[];
  readonly fix?: true;
  readonly revert?: true;
  /** What a revert names: commit ids, whole or abbreviated, and `#12` for a pull request. */
  readonly reverts?: readonly string[];
}

const MAX_SUBJECT = 200;
const MAX_CONTACT = 200;
const MAX_PEOPLE = 30;
const TRAILER = /^(co-authored|co-developed|reviewed|reviewed-and-tested|acked|approved)[- ]by:(.*)$/gim;
const FIX = /\b((bug|hot)?fix(e[sd]|ing)?|bug|regression|crash(es)?)\b/i;
const REVERT = /^(\S{1,60}[:\]] )?(revert|roll ?back)\b/i;
const REVERTED =
  /\breverts\s+(?:commits?\s+)?([0-9a-f]{7,64})\b|^reverts [\w./-]*(#\d+)|^this reverts merge request [\w./-]*!(\d+)/gim;

function contactsIn(value: string): string[] {
  const text = value.slice(0, MAX_CONTACT).trim();
  if (text.includes("<")) {
    return [...text.matchAll(/([^<>]*)<([^<>\s]+)>/g)].map(
      ([, name = "", address]) => `${name.replace(/^[\s,"]+|[\s"]+$/g, "")} <${address}>`,
    );
  }
  return text.split(",").flatMap((part) => {
    const name = part.trim();
    if (/^[^@\s]+@\S+$/.test(name)) return `<${name}>`;
    return /^@[\w.-]+$|^\p{L}[\p{L}\p{N}.'_-]*( [\p{L}.'-]+){0,3}$/u.test(name) ? name : [];
  });
}

export function parseMessage(text: string): Message {
  const subject = text.slice(0, MAX_SUBJECT).split("\n", 1)[0]?.trim() ?? "";
  const coAuthors: string[] = [];
  const reviewers: string[] = [];
  // Anywhere in the message, as a squash keeps each commit's trailers in the middle of it.
  for (const [, kind = "", value = ""] of text.matchAll(TRAILER)) {
    (/^co/i.test(kind) ? coAuthors : reviewers).push(...contactsIn(value));
  }
  const reverts = /reverts/i.test(text)
    ? [...text.matchAll(REVERTED)].map(([, id, pull, request]) => id?.toLowerCase() ?? pull ?? `#${request}`)
    : [];
  return {
    subject,
    coAuthors: coAuthors.length > 0 ? coAuthors.slice(0, MAX_PEOPLE) : undefined,
    reviewers: reviewers.length > 0 ? reviewers.slice(0, MAX_PEOPLE) : undefined,
    fix: FIX.test(subject) || undefined,
    revert: reverts.length > 0 || REVERT.test(subject) || undefined,
    reverts: reverts.length > 0 ? reverts : undefined,
  };
}
