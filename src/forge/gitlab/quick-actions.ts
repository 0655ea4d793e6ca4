// GitLab runs any line that starts with a slash as a command, with the token's rights, and on edits too.

/** Invisible, and not white space that GitLab might trim. */
const JOINER = "\u2060";

/** GitLab drops carriage returns before it looks, so they go first here as well. */
export function disarmed(text: string): string {
  return text.replaceAll("\r", "").replace(/^([^\S\n]*)\//gm, `$1${JOINER}/`);
}

/** A stored text as it was meant, so that a second run finds nothing to change. */
export function asMeant(stored: string): string {
  return stored.replaceAll(`${JOINER}/`, "/");
}
