import { loginInAddress } from "../forge/offline.ts";
import type { Contributor } from "../model/history.ts";
import { keyOf } from "../model/names.ts";
import type { PersonSettings } from "../model/policy.ts";
import { remembered } from "../once.ts";
import type { BaseFiles } from "./base-files.ts";
import { type Contact, isBot, isFullName, isOwnAddress, nameKey, parseContact } from "./contact.ts";
import type { LogEntry } from "./log.ts";

export interface Person extends Contributor {
  /** Their place in `People.all`. */
  readonly index: number;
}

export interface People {
  readonly all: readonly Person[];
  /** Whoever signed like this in the log, or has this `@login`. Undefined for a bot. */
  of(contact: string): Person | undefined;
  /** The one with this address or login. */
  holding(label: string): Person | undefined;
  /** The same, or else the only one of this name. */
  who(label: string): Person | undefined;
  /** Everyone who has signed with this name. */
  named(name: string): readonly Person[];
}

export interface IdentitySources {
  readonly mailmap: BaseFiles["mailmap"];
  readonly declared: ReadonlyMap<string, PersonSettings>;
  /** What the forge's records suggest: a login, and the contact behind it if one is known. */
  readonly accounts?: readonly { readonly login: string; readonly contact?: string }[];
}

/** Contacts found to be one person. The earliest made stands for the rest. */
interface Group {
  readonly order: number;
  into?: Group;
  login?: string;
  /** GitHub's number for the account, which outlives a change of login. */
  account?: string;
}

interface Signature {
  readonly group: Group;
  /** As the mailmap has it, then as it was written. */
  readonly forms: readonly Contact[];
}

function rootOf(group: Group): Group {
  let root = group;
  while (root.into) root = root.into;
  return root;
}

/** Two accounts are two people, whatever else they share. */
function join(one: Group, other: Group): void {
  const [a, b] = [rootOf(one), rootOf(other)];
  const sameAccount = a.account !== undefined && a.account === b.account;
  if (a === b || (a.login && b.login && a.login !== b.login && !sameAccount)) return;
  const [first, second] = a.order < b.order ? [a, b] : [b, a];
  second.into = first;
  first.login ??= second.login;
  first.account ??= second.account;
}

class Register {
  readonly signatures = new Map<string, Signature | undefined>();
  private readonly byMark = new Map<string, Group>();
  readonly mailmap: BaseFiles["mailmap"];
  private readonly declaredLogins = new Map<string, string>();

  constructor({ mailmap, declared }: IdentitySources) {
    this.mailmap = mailmap;
    for (const [login, { emails = [] }] of declared) {
      for (const email of emails) this.declaredLogins.set(email.toLowerCase(), login);
    }
  }

  /** `typed`: a trailer, where one person's name can stand beside another's address. It never makes two people one. */
  add(text: string, typed: boolean): void {
    if (this.signatures.has(text)) return;
    const handle = text.startsWith("@") && !text.includes("<") ? text.slice(1) : undefined;
    const written = parseContact(handle ?? text);
    const proper = this.mailmap(written);
    const forms = proper === written ? [written] : [proper, written];
    const declared = forms.map(({ email }) => this.declaredLogins.get(email)).find(Boolean);
    if (!declared && isBot(proper)) return void this.signatures.set(text, undefined);

    const login = (handle ?? declared ?? forms.map(({ email }) => loginInAddress(email)).find(Boolean))?.toLowerCase();
    const account = /^(\d+)\+.*@users\.noreply\.github\.com$/.exec(proper.email)?.[1];
    const group: Group = { order: this.signatures.size, login, account };
    this.signatures.set(text, { group, forms });

    const name = nameKey(proper.name);
    const marks = [
      login && `login ${login}`,
      account && `account ${account}`,
      isOwnAddress(proper.email) ? `address ${proper.email}` : `alone ${name} ${proper.email}`,
      // A mailmap can share one address out among several people, by their names.
      proper !== written && this.mailmap({ ...written, name: "" }).email === proper.email && `address ${written.email}`,
      isFullName(name) && `name ${name}`,
    ];
    for (const mark of marks) {
      if (!mark) continue;
      const other = remembered(this.byMark, mark, () => group);
      if (!typed || !group.into) join(group, other);
    }
  }

  link(contact: string, login: string): void {
    const [a, b] = [this.signatures.get(contact), this.signatures.get(`@${login}`)];
    if (a && b) join(a.group, b.group);
  }
}

function peopleIn({ signatures, mailmap }: Register): People {
  const byGroup = new Map<Group, Person & { emails: string[] }>();
  const byContact = new Map<string, Person>();
  const byLabel = new Map<string, Person>();
  const byName = new Map<string, Person[]>();
  for (const [text, signature] of signatures) {
    if (!signature) continue;
    const { forms, group } = signature;
    const root = rootOf(group);
    const name = forms[0]?.name || (root.login ?? forms[0]?.email ?? "");
    const person = remembered(byGroup, root, () => ({ index: byGroup.size, name, emails: [], login: root.login }));
    byContact.set(text, person);
    if (group.login) remembered(byLabel, group.login, () => person);
    for (const { name: signed, email } of forms) {
      if (isOwnAddress(email) && remembered(byLabel, email, () => person) === person && !person.emails.includes(email))
        person.emails.push(email);
      const namesakes = remembered(byName, nameKey(signed), () => []);
      if (!namesakes.includes(person)) namesakes.push(person);
    }
  }
  byName.delete("");
  const named = (name: string): readonly Person[] => byName.get(nameKey(name)) ?? [];
  function holding(label: string): Person | undefined {
    const { email } = mailmap({ name: "", email: keyOf(label) });
    return byLabel.get(keyOf(label)) ?? byLabel.get(email) ?? byLabel.get(loginInAddress(email) ?? "");
  }
  return {
    all: [...byGroup.values()],
    of: (contact) => byContact.get(contact),
    named,
    holding,
    who: (label) => holding(label) ?? (named(label).length === 1 ? named(label)[0] : undefined),
  };
}

/** Works out who is who. `log` is newest first, so a person goes by their latest name and login. */
export function identify(log: readonly LogEntry[], sources: IdentitySources): People {
  const register = new Register(sources);
  for (const { record } of log) {
    register.add(record.author, false);
    register.add(record.committer, false);
  }
  for (const { record } of log) {
    for (const contact of record.reviewers ?? []) register.add(contact, true);
    for (const contact of record.coAuthors ?? []) register.add(contact, true);
  }
  for (const [login, { emails = [] }] of sources.declared) {
    for (const email of emails) register.add(`${login} <${email}>`, false);
  }
  for (const { login, contact } of sources.accounts ?? []) {
    register.add(`@${login}`, false);
    if (contact) register.link(contact, login);
  }
  return peopleIn(register);
}
