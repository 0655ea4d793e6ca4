import type { Git } from "../git/git.ts";
import { type Contact, parseContact } from "./contact.ts";

/** What the base branch says about its own history. */
export interface BaseFiles {
  /** The contact as `.mailmap` corrects it. */
  mailmap(contact: Contact): Contact;
  /** The commits in `.git-blame-ignore-revs`. */
  readonly ignored: ReadonlySet<string>;
}

export function parseMailmap(text: string): BaseFiles["mailmap"] {
  const entries = new Map<string, Contact>();
  const keyFor = ({ name, email }: Contact): string => `${email} ${name.toLowerCase()}`;
  for (const line of text.split("\n")) {
    const [, first, second] = /^(?!#)([^<>]*<[^<>]*>)([^<>#]*<[^<>]*>)?/.exec(line) ?? [];
    if (!first) continue;
    const proper = parseContact(first);
    const key = keyFor(second ? parseContact(second) : { name: "", email: proper.email });
    const earlier = entries.get(key);
    entries.set(key, {
      name: proper.name || (earlier?.name ?? ""),
      email: (second && proper.email) || (earlier?.email ?? ""),
    });
  }
  return (contact) => {
    const proper = entries.get(keyFor(contact)) ?? entries.get(keyFor({ ...contact, name: "" }));
    return proper ? { name: proper.name || contact.name, email: proper.email || contact.email } : contact;
  };
}

/** From the commit, never from a checkout or the user's settings. A file that is absent or unreadable says nothing. */
export async function readBaseFiles(git: Git, base: string): Promise<BaseFiles> {
  const input = `${base}:.mailmap\n${base}:.git-blame-ignore-revs\n`;
  const output = await git.run(["cat-file", "--batch"], { input, accept: [128] });
  let rest = output.stdout;
  function next(): string {
    const start = rest.indexOf("\n") + 1;
    const [, type, size] = rest.toString("latin1", 0, start).split(" ");
    const end = start + Number(size ?? -1);
    const text = type === "blob" ? rest.toString("utf8", start, end) : "";
    rest = rest.subarray(end + 1);
    return text;
  }
  const [mailmap, ignored] = [next(), next()];
  return { mailmap: parseMailmap(mailmap), ignored: new Set(ignored.toLowerCase().match(/^[0-9a-f]{40,64}/gm)) };
}
