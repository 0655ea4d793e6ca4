import type { PathPattern } from "../../../model/rules.ts";
import { patternProblem } from "../../match/index.ts";
import type { Field } from "../field.ts";

/** What the bot hard-codes, from the JSON's `settings`. An entry under `repositories` replaces them one by one. */
export function readSettings<Key extends string>(
  field: Field,
  repository: string,
  known: readonly Key[],
): Record<Key, Field> {
  const general = field.keys<Key | "repositories">(...known, "repositories");
  const own = general.repositories
    .entries()
    .map(([name, settings]) => ({ name, settings: settings.keys(...known) }))
    .find(({ name }) => name.toLowerCase() === repository)?.settings;
  const chosen = known.map((key) => [key, own && !own[key].empty ? own[key] : general[key]]);
  return Object.fromEntries(chosen) as Record<Key, Field>;
}

export const textsOr = (field: Field, usual: readonly string[]): readonly string[] =>
  field.empty ? usual : field.texts();

export function globsOr(field: Field, usual: readonly string[]): PathPattern[] {
  return textsOr(field, usual).flatMap((written) => {
    const negated = written.startsWith("!");
    const pattern: PathPattern = { syntax: "glob", text: written.slice(Number(negated)), ...(negated && { negated }) };
    const problem = patternProblem(pattern);
    return problem ? (field.say("fatal", problem) ?? []) : [pattern];
  });
}
