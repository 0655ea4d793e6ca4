import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import { type Contact, parseContact } from "./contact.ts";

const MAX_BYTES = 16 * 1024 * 1024;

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
  const objects = await readObjects(git, [`${base}:.mailmap`, `${base}:.git-blame-ignore-revs`], MAX_BYTES).catch(
    () => [],
  );
  const [mailmap = "", ignored = ""] = objects.map((object) =>
    object?.type === "blob" ? object.bytes.toString() : "",
  );
  return { mailmap: parseMailmap(mailmap), ignored: new Set(ignored.toLowerCase().match(/^[0-9a-f]{40,64}/gm)) };
}
