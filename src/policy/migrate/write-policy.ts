import { isDeepStrictEqual } from "node:util";
import { bare, distinctNames, keyOf } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import type { Ruleset } from "../../model/rules.ts";
import { OWN_RULESET } from "../defaults.ts";
import type { ToolPart } from "../tools/common.ts";
import { graft } from "./graft.ts";
import { groupSpeller } from "./groups.ts";
import { layOut } from "./layout.ts";
import { rulesetConfig, skipsConfig } from "./rules-config.ts";
import { settingsConfig } from "./settings-config.ts";

export interface Draft {
  readonly wanted: Policy;
  /** The policy that holds with the existing file, or with an empty one. */
  readonly given: Policy;
  readonly existing: string;
  /** Where the wanted rulesets come from, for the names of their groups. */
  readonly parts: readonly ToolPart[];
}

const named = ({ rulesets }: Policy, name: string): Ruleset | undefined =>
  rulesets.find((ruleset) => ruleset.name === name);

function noteOn({ name, rules }: Ruleset): string {
  const files = [...new Set(rules.map(({ origin }) => origin.file))];
  return files.length > 0 ? `What ${name} did, from ${files.join(" and ")}.` : `When ${name} acted.`;
}

/** The text of a usher.yml that gives the wanted policy. It states only what would not hold anyway. */
export function writePolicy({ wanted, given, existing, parts }: Draft): string {
  const added = wanted.rulesets.filter(({ name }) => !named(given, name));
  const names = JSON.stringify(wanted.rulesets).toLowerCase();
  const words = new Set(existing.toLowerCase().split(/[^\p{L}\p{N}_-]+/u));
  const used = new Map<string, readonly string[]>();
  const taken = (name: string): boolean => names.includes(`"@${name}"`) || words.has(name) || used.has(name);

  // usher's own ruleset comes with the file. Skipping it with the first of the others leaves every skip as it was.
  // Its skips also stop merging and labels, so where a tool never skips, it must not either.
  const leading = wanted.rulesets.filter(({ on, skip }) => skip && on.includes("pull"));
  const leader = leading.find(({ skip }) => skip?.length === 0) ?? leading[0];
  const skip = named(wanted, OWN_RULESET.name)
    ? undefined
    : skipsConfig(leader?.skip ?? [], (names) => names.map(bare));
  const rulesets = added.map((ruleset) => {
    const spell = groupSpeller(parts.find((part) => part.rulesets.includes(ruleset))?.groups ?? [], taken, used);
    return rulesetConfig(ruleset, { spell, teams: wanted.reviewers.teams });
  });
  const { people, ...settings } = settingsConfig(wanted, given);
  const config = {
    groups: used.size > 0 ? used : undefined,
    people,
    rulesets: rulesets.length > 0 ? rulesets : undefined,
    skip,
    ...settings,
  };
  const anything = Object.values(config).some((value) => value !== undefined);
  return anything ? graft(existing, layOut(config, { rulesetNotes: added.map(noteOn), beside: existing })) : existing;
}

/** Whether a policy that was read back says what the wanted one does, wherever its rules stand. */
export function saysTheSame(wanted: Policy, read: Policy): boolean {
  const gist = (ruleset: Ruleset): unknown =>
    JSON.parse(
      JSON.stringify(
        rulesetConfig(ruleset, { spell: (names) => distinctNames(names).map(keyOf), teams: wanted.reviewers.teams }),
      ),
    );
  return (
    Object.keys(settingsConfig(wanted, read)).length === 0 &&
    wanted.rulesets.every((ruleset) =>
      read.rulesets.some((other) => other.name === ruleset.name && isDeepStrictEqual(gist(ruleset), gist(other))),
    )
  );
}
