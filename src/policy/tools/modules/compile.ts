import { distinctNames } from "../../../model/names.ts";
import type { PathPattern, Rule } from "../../../model/rules.ts";
import type { ReadContext } from "../../reader.ts";
import { BY_LOT, type ToolPart } from "../common.ts";
import { Field } from "../field.ts";
import { VARIABLES } from "../inputs.ts";
import { type Found, openFile } from "../open-file.ts";

const DEFAULT_LIMIT = 2;

const loosely = (module: string): string =>
  module
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

function patternOf(prefix: string, field: Field): PathPattern {
  if (/^\.?\/|\*/.test(prefix)) {
    field.say(
      "warning",
      "a prefix is plain text from the root, so this one is unlikely to match",
      "leave out * and a leading /",
    );
  }
  return prefix === "" ? { syntax: "doublestar", text: "**" } : { syntax: "prefix", text: prefix };
}

export function compileModules(
  pathsFile: Found | undefined,
  ownersFile: Found | undefined,
  { inputs, report }: ReadContext,
): ToolPart {
  const count = Field.given(inputs.perModuleLimit, VARIABLES.perModuleLimit, report).count() ?? DEFAULT_LIMIT;
  const [paths, owners] = [pathsFile, ownersFile].map((found) => found && openFile(found, report));
  const ownersOf = new Map(owners?.entries().map(([module, field]) => [module, distinctNames(field.names())]));

  const spelt = new Map([...ownersOf.keys()].map((module) => [loosely(module), module]));

  // The last match in a section applies, so the longest prefix comes last.
  const prefixes = (paths?.entries() ?? []).sort(([a], [b]) => a.length - b.length);
  const rules = prefixes.map(([prefix, field]): Rule => {
    const module = field.text() ?? "";
    const from = ownersOf.get(module) ?? [];
    const scope = {
      origin: field.origin,
      name: `the module ${module}`,
      section: "modules",
      paths: [patternOf(prefix, field)],
    };
    if (from.length > 0) return { ...scope, request: { from, count, ...BY_LOT } };
    if (owners && !ownersOf.has(module)) {
      const meant = spelt.get(loosely(module));
      const hint = meant && `names must match exactly; did you mean "${meant}"?`;
      field.say(meant ? "warning" : "note", `the module "${module}" is not in ${ownersFile?.file}`, hint);
    }
    return { ...scope, warn: `The module "${module}" has no owners` };
  });

  paths?.say("note", "owners who have reviewed count, where the script draws again on the next push");
  return {
    kind: "tool",
    sources: [pathsFile, ownersFile].flatMap((found) => found?.file ?? []),
    groups: ownersOf,
    rulesets: [
      {
        name: "module owners",
        on: ["pull"],
        renames: "new",
        skip: [
          { when: { requested: "anyone" }, reason: "a review is already requested (--force-assign asks all the same)" },
        ],
        warnUnmatched: "No module covers these files",
        rules,
      },
    ],
  };
}
