/**
 * The hidden tags by which usher knows its own comments and reviews: `<!-- usher:KIND v1 key=value ... -->`.
 * They are stored on users' pull requests, so every later release must read them.
 */
export type MarkerKind = "comment" | "approval" | "objection" | "backport";
export type MarkerFields = Readonly<Record<string, string | undefined>>;

/** The name of the commit status that carries the gate. */
export const STATUS_CONTEXT = "usher";

// Hyphens are encoded too, so that no value can close the HTML comment.
const encode = (value: string): string => encodeURIComponent(value).replaceAll("-", "%2D");

export function writeMarker(kind: MarkerKind, fields: MarkerFields = {}): string {
  const pairs = Object.entries(fields).map(([key, value]) => (value ? ` ${key}=${encode(value)}` : ""));
  return `<!-- usher:${kind} v1${pairs.join("")} -->`;
}

/** Reads the marker that ends a body. One quoted in the middle of someone's text is not ours. */
export function readMarker(kind: MarkerKind, body: string): MarkerFields | undefined {
  const start = body.lastIndexOf("<!-- usher:");
  const match = /^<!-- usher:(\w+) v\d+((?: \w+=\S+)*) -->$/.exec(body.slice(Math.max(start, 0)).trimEnd());
  if (match?.[1] !== kind) return undefined;
  return Object.fromEntries(new URLSearchParams(match[2]?.trim().replaceAll(" ", "&")));
}
