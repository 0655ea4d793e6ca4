import { remembered } from "../../../once.ts";
import type { Sides } from "../edit.ts";
import { type Language, type Locals, words } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";

type Renamed = Sides<SyntaxNode>;

/** Words that mean something in one language or another, and that a grammar may yet take for a name. */
const RESERVED = new Set(
  words(`_ _1 _2 it self this super base arguments undefined null nil true false await async yield let static field
    class enum const var new delete typeof void in of do if else for while case default switch try catch finally throw
    return break continue import export extends implements interface package private protected public function func fn
    def end go goto type struct union int long short char float double bool auto extern register signed unsigned
    inline mut ref move match loop impl use mod pub where as is not and or del pass from with global lambda errno
    range select chan map defer final native template typename namespace using operator virtual out params`),
);
const MAX_RENAMES = 50;

const placeOf = (node: SyntaxNode): string => `${node.parent?.type}.${node.field ?? ""}`;
const isMember = (node: SyntaxNode, locals: Locals): boolean =>
  standsIn(node, locals.members) || !!locals.isMember?.(node);
const standsIn = (node: SyntaxNode, places: readonly string[] = []): boolean =>
  places.includes(placeOf(node)) || places.includes(node.parent?.type ?? "");

/** The node that declares this name, if this is where it is declared. */
function declarationOf(name: SyntaxNode, locals: Locals): SyntaxNode | undefined {
  let node = name;
  while (!standsIn(node, locals.declarations)) {
    if (!node.parent || !standsIn(node, locals.patterns)) return undefined;
    node = node.parent;
  }
  return node.parent;
}

/**
 * Whether these changed names are nothing but local variables renamed. Each must be renamed throughout its function,
 * to a name that the function did not use, and every use must be in reach of a declaration that is renamed with it.
 */
export function areLocalRenames(changes: readonly Renamed[], language: Language): boolean {
  const { locals } = language;
  if (!locals) return false;
  const byName = new Map<string, Renamed[]>();
  for (const change of changes) remembered(byName, change.before.text, () => []).push(change);
  if (byName.size > MAX_RENAMES) return false;

  const taken = new Map<string, SyntaxNode[]>();
  for (const [old, uses] of byName) {
    for (const [owner, group] of byOwner(uses, locals) ?? [[undefined, []] as const]) {
      const fresh = group[0]?.after.text;
      if (!owner || fresh === undefined || group.some(({ after }) => after.text !== fresh)) return false;
      const rivals = remembered(taken, fresh, () => []);
      if (rivals.some((rival) => rival.holds(owner) || owner.holds(rival))) return false;
      rivals.push(owner);
      const nodes = group.map(({ before }) => before);
      if (!isSafeRename(owner, nodes, { before: old, after: fresh }, language, locals)) return false;
    }
  }
  return true;
}

/** Groups the uses of one name by the outermost function that declares it. Nothing if a use has none. */
function byOwner(uses: readonly Renamed[], locals: Locals): Map<SyntaxNode, Renamed[]> | undefined {
  const owners = new Set(uses.map(({ before }) => declarationOf(before, locals) && before.closest(locals.functions)));
  const groups = new Map<SyntaxNode, Renamed[]>();
  for (const use of uses) {
    const owner = [...use.before.ancestors()].findLast((node) => owners.has(node));
    if (!owner) return undefined;
    remembered(groups, owner, () => []).push(use);
  }
  return groups;
}

function isSafeRename(
  owner: SyntaxNode,
  uses: readonly SyntaxNode[],
  names: Sides<string>,
  language: Language,
  locals: Locals,
): boolean {
  const both = [names.before, names.after];
  // A capital makes a constant, a type or a component in some languages.
  if (both.some((name) => !/^_?[a-z]\w*$/.test(name) || RESERVED.has(name))) return false;
  if (locals.reflection?.test(owner.code)) return false;

  const inForceFrom = new Map<SyntaxNode, number>();
  for (const use of uses) {
    const declaration = declarationOf(use, locals);
    const scope = declaration && use.closest(locals.scopes);
    if (!declaration || !scope || !owner.holds(scope)) continue;
    const isLate = locals.lateBinding?.includes(declaration.type);
    const from = isLate ? (declaration.child("body")?.start ?? declaration.end) : use.start;
    inForceFrom.set(scope, Math.min(from, inForceFrom.get(scope) ?? from));
  }
  const isBound = (use: SyntaxNode): boolean => {
    const declares = declarationOf(use, locals) !== undefined;
    if (!declares && (isMember(use, locals) || (use.field === "name" && !standsIn(use, ["variable_name"]))))
      return false;
    if (standsIn(use, locals.exposed) || locals.forbids?.(use, both)) return false;
    for (const node of use.ancestors()) {
      const from = inForceFrom.get(node);
      // In a comprehension the value comes before the clause that declares its variable.
      const isValue = /comprehension|generator_expression/.test(node.type) && node.child("body")?.holds(use);
      if (from !== undefined && (declares || from <= use.start || isValue)) return true;
      if (node === owner || locals.barriers?.includes(node.type)) return false;
    }
    return false;
  };
  if (!uses.every(isBound)) return false;

  const renamed = new Set(uses.map(({ start }) => start));
  return [...owner.code.matchAll(new RegExp(`\\b(?:${both.join("|")})\\b`, "g"))].every(({ index }) => {
    const offset = owner.start + index;
    return renamed.has(offset) || isOtherWord(owner.at(offset), offset, language, locals);
  });
}

/** Whether a word spelt like the variable is surely not one: a member's name, or plain text in a string. */
function isOtherWord(node: SyntaxNode, offset: number, language: Language, locals: Locals): boolean {
  if (standsIn(node, locals.exposed)) return false;
  if (isMember(node, locals) || /^(?:property|field)_identifier$/.test(node.type)) return true;
  const isText =
    node.type !== locals.name && [node, node.parent].some((one) => language.strings.includes(one?.type ?? ""));
  const isPlaceholder = /[{$<@:.]\s?$/.test(node.source.text.slice(Math.max(0, offset - 2), offset));
  return (isText && !isPlaceholder) || node.type === "jsx_text";
}
