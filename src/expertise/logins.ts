import type { Directory } from "../forge/forge.ts";
import type { Git } from "../git/git.ts";
import { includesName } from "../model/names.ts";
import { type Contact, isFullName, nameKey, parseContact } from "./contact.ts";
import type { Past } from "./past.ts";
import type { People, Person } from "./people.ts";

export type Lookup = Parameters<Directory["logins"]>[0][number];
/** What the forge answered, by address. */
export type Logins = ReadonlyMap<string, string>;
/** The author of a change's last commit. */
type Signer = Contact & { readonly commit: string };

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

export async function signerOf(git: Git, commit: string): Promise<Signer> {
  const args = ["log", "-1", "--no-show-signature", "--encoding=UTF-8", "--format=%an <%ae>", commit, "--"];
  return { ...parseContact((await git.text(args)).trim()), commit };
}

/** Their latest addresses, each with a commit under it where there is one: a forge may know an address by no other way. */
export function lookupsFor(wanted: readonly Person[], signer: Signer | undefined, { log, people }: Past): Lookup[] {
  const commits = new Map<string, string>();
  const seen = new Set<string>();
  for (const { id, record } of log) {
    if (seen.has(record.author)) continue;
    seen.add(record.author);
    const { email } = parseContact(record.author);
    if (!commits.has(email)) commits.set(email, id);
  }
  const lookups = wanted.flatMap(({ emails }) =>
    emails
      .map((email) => ({ email, commit: commits.get(email) }))
      .sort((a, b) => Number(!a.commit) - Number(!b.commit))
      .slice(0, ADDRESSES_EACH),
  );
  if (!signer || people.holding(signer.email)?.login || lookups.some(({ email }) => email === signer.email))
    return lookups;
  return [...lookups, { email: signer.email, commit: signer.commit }];
}

export function loginIn(logins: Logins, { login, emails }: Person): string | undefined {
  return login ?? emails.map((email) => logins.get(email)).find(Boolean);
}

/** Those whom the forge's answers show to be the author. So is the signer, unless the forge says it is a colleague. */
export function authorsByLogin(
  author: readonly string[],
  signer: Signer | undefined,
  people: People,
  logins: Logins,
): Person[] {
  const isAuthors = (login: string | undefined): boolean => login !== undefined && includesName(author, login);
  const signedItself = signer && (!logins.has(signer.email) || isAuthors(logins.get(signer.email)));
  const signers = signedItself ? peopleCalled([signer.email, signer.name], people) : [];
  return [
    ...people.all.filter((person) => isAuthors(loginIn(logins, person))),
    ...signers.filter((person) => !loginIn(logins, person)),
  ];
}
