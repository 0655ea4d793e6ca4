import type { Directory } from "../forge/forge.ts";
import type { Git } from "../git/git.ts";
import { type Contact, isFullName, nameKey, parseContact } from "./contact.ts";
import type { LogEntry } from "./log.ts";
import type { People, Person } from "./people.ts";

type Lookup = Parameters<Directory["logins"]>[0][number];

const ADDRESSES_EACH = 2;

/** Everyone whom these labels may stand for. A namesake counts, unless the accounts show another person. */
export function peopleCalled(labels: readonly string[], people: People): Person[] {
  const sure = labels.flatMap((label) => people.holding(label) ?? []);
  const hasAccount = sure.some(({ login }) => login);
  const namesakes = labels.flatMap((label) =>
    people.named(label).filter(({ login }) => !login || (!hasAccount && isFullName(nameKey(label)))),
  );
  return [...new Set([...sure, ...namesakes])];
}

export async function authorOf(git: Git, commit: string): Promise<Contact> {
  return parseContact(
    (
      await git.text(["log", "-1", "--no-show-signature", "--encoding=UTF-8", "--format=%an <%ae>", commit, "--"])
    ).trim(),
  );
}

/** Their latest addresses, each with a commit under it where there is one: a forge may know an address by no other way. */
export function lookupsFor(wanted: readonly Person[], log: readonly LogEntry[], people: People): Lookup[] {
  const commits = new Map<string, string>();
  const seen = new Set<string>();
  for (const { id, record } of log) {
    if (seen.has(record.author)) continue;
    seen.add(record.author);
    const { email } = parseContact(record.author);
    if (!commits.has(email) && people.of(record.author)) commits.set(email, id);
  }
  return wanted.flatMap(({ emails }) =>
    emails
      .map((email) => ({ email, commit: commits.get(email) }))
      .sort((a, b) => Number(!a.commit) - Number(!b.commit))
      .slice(0, ADDRESSES_EACH),
  );
}
