import { bare, keyOf, type Name, sameName } from "../../model/names.ts";
import type { Spell } from "./rules-config.ts";

const slugOf = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");

/**
 * Writes a group's name wherever its members stand together and in order, since order breaks ties. A group would hide
 * a login of the same name, so one that is `taken` gets another. Each group that is written is added to `used`.
 */
export function groupSpeller(
  groups: Iterable<readonly [string, readonly Name[]]>,
  taken: (name: string) => boolean,
  used: Map<string, readonly string[]>,
): Spell {
  const named = new Map<string, readonly Name[]>();
  for (const [written, members] of groups) {
    const slug = slugOf(written);
    const name = [slug, `${slug}-group`].find((option) => !taken(option) && !named.has(option));
    if (slug && name && members.length > 1) named.set(name, members);
  }
  const byFirst = new Map<string, [string, readonly Name[]][]>();
  for (const group of [...named].sort(([, a], [, b]) => b.length - a.length)) {
    const first = keyOf(group[1][0] ?? "");
    byFirst.set(first, [...(byFirst.get(first) ?? []), group]);
  }

  return (names) => {
    const written: string[] = [];
    for (let at = 0; at < names.length; ) {
      const name = names[at] ?? "";
      const group = byFirst
        .get(keyOf(name))
        ?.find(([, members]) => members.every((member, index) => sameName(member, names[at + index] ?? "")));
      if (group) used.set(group[0], group[1].map(bare));
      written.push(group?.[0] ?? bare(name));
      at += group?.[1].length ?? 1;
    }
    return written;
  };
}
