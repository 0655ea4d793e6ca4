import { distinctNames, keyOf, type Name } from "../../model/names.ts";

export type Expand = (names: readonly Name[]) => Name[];

/** Replaces groups by their members, to any depth. A group hides a login of the same name, except within itself. */
export function groupExpander(groups: Readonly<Record<string, readonly Name[]>>): Expand {
  const members = new Map(Object.entries(groups).map(([group, names]) => [keyOf(group), names]));
  return (names) => {
    const opened = new Set<string>();
    const open = (name: Name, within?: string): Name[] => {
      const key = keyOf(name);
      const inside = key === within ? undefined : members.get(key);
      if (!inside) return [name];
      if (opened.has(key)) return [];
      opened.add(key);
      return inside.flatMap((member) => open(member, key));
    };
    return distinctNames(names.flatMap((name) => open(name)));
  };
}
