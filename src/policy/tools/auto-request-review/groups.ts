import { distinctNames, keyOf, type Name } from "../../../model/names.ts";
import type { Field } from "../field.ts";

export interface Group {
  readonly name: string;
  readonly field: Field;
  readonly members: readonly Name[];
}

export interface Groups {
  readonly all: readonly Group[];
  named(written: string): Group | undefined;
  /** A group hides a login of the same name, and is opened one level only. */
  expand(list: Field): Name[];
}

/** `team:slug` as `owner/slug`. */
export const spellTeam = (written: string, owner: string): string =>
  written.replace(/^@?team:\s*@?(.*\/)?/i, `${owner}/`);

export function readGroups(field: Field, owner: string): Groups {
  const names = (list: Field): Name[] =>
    list
      .items()
      // `- team: web`, with a space, is a map to YAML.
      .flatMap((item) =>
        item.isMap && !item.at("team").empty
          ? item.keys("team").team.names((slug) => spellTeam(`team:${slug}`, owner))
          : item.names((written) => spellTeam(written, owner)),
      );
  const all = field.entries().map(([name, list]) => ({ name, field: list, members: names(list) }));
  const exact = new Map(all.map((group) => [group.name, group]));
  const folded = new Map(all.map((group) => [keyOf(group.name), group]));
  const named = (written: string): Group | undefined => exact.get(written.trim()) ?? folded.get(keyOf(written.trim()));

  for (const group of all) {
    const inner = group.members.map(named).find((other) => other && other !== group);
    if (inner) group.field.say("warning", `"${inner.name}" is taken for a login: groups do not nest in this file`);
  }
  const open = (item: Field): readonly Name[] =>
    (item.isMap ? undefined : named(String(item.value))?.members) ??
    names(item).flatMap((name) => named(name)?.members ?? name);
  return { all, named, expand: (list) => distinctNames(list.items().flatMap(open)) };
}
