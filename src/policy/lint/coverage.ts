import type { Origin } from "../../model/finding.ts";
import { distinctNames, isRole, isStandIn, isTeam, keyOf, type Name } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import { remembered } from "../../once.ts";
import { counted } from "../../render/words.ts";
import { matchesPath } from "../match/index.ts";
import { quoted } from "../owners/lines.ts";
import { disowns, type Ownership, ownershipIn } from "../owners/ownership.ts";
import type { Lint } from "./index.ts";

const LARGE_SHARE = 1 / 3;
const FEWEST_FILES = 5;

function* foldersOf(path: string): Generator<string> {
  for (let end = path.indexOf("/"); end >= 0; end = path.indexOf("/", end + 1)) yield path.slice(0, end + 1);
}

/** The topmost folders in which no file has an owner, largest first. Files left unowned on purpose do not count. */
function lintUnowned({ rulesets }: Policy, owned: ReadonlyMap<string, Ownership>): Lint[] {
  // A few rules in usher.yml guard a few paths; only a file of owners sets out to cover the repository.
  const owning = rulesets.filter(({ rules }) => rules.some((rule) => rule.section !== undefined && rule.require));
  const file = owning[0]?.rules[0]?.origin.file;
  if (file === undefined) return [];

  const tended = new Set<string>();
  const orphans: string[] = [];
  for (const [path, { required, rules }] of owned) {
    if (required.length > 0) for (const folder of foldersOf(path)) tended.add(folder);
    else if (!rules.some(disowns) && !owning.some(({ ignore = [] }) => matchesPath(ignore, path))) orphans.push(path);
  }
  const sizes = new Map<string, number>();
  for (const path of orphans) {
    const top = [...foldersOf(path)].find((folder) => !tended.has(folder));
    if (top) sizes.set(top, (sizes.get(top) ?? 0) + 1);
  }
  return [...sizes]
    .sort(([, a], [, b]) => b - a)
    .map(([folder, size]) => ({
      file,
      check: "unowned",
      severity: "warning",
      problem: `the folder ${quoted(folder)} has no owner`,
      hint: `${counted(size, "file")} can change without an owner's approval`,
    }));
}

function lintSoleOwners(owned: ReadonlyMap<string, Ownership>, groups: ReadonlySet<string>): Lint[] {
  const counts = new Map<Ownership, number>();
  for (const ownership of owned.values()) counts.set(ownership, (counts.get(ownership) ?? 0) + 1);

  const shares = new Map<string, { name: Name; files: number; origin: Origin }>();
  // Largest first, so that the line named is the one that gives them the most.
  for (const [{ required, rules }, files] of [...counts].sort(([, a], [, b]) => b - a)) {
    const [name, ...others] = distinctNames(required.flatMap(({ anyOf }) => anyOf));
    const origin = rules.find((rule) => rule.require)?.origin;
    if (!name || !origin || others.length > 0) continue;
    if (isTeam(name) || isRole(name) || isStandIn(name) || groups.has(keyOf(name))) continue;
    remembered(shares, keyOf(name), () => ({ name, files: 0, origin })).files += files;
  }
  return [...shares.values()]
    .filter(({ files }) => files >= FEWEST_FILES && files >= owned.size * LARGE_SHARE)
    .map(({ name, files, origin }) => ({
      ...origin,
      check: "sole-owner",
      severity: "warning",
      problem: `${name} is the sole owner of a large share of the files`,
      hint: `${Math.round((100 * files) / owned.size)}% (${counted(files, "file")}) wait for one person; add a second owner`,
    }));
}

export function lintCoverage(policy: Policy, paths: readonly string[], groups: ReadonlySet<string>): Lint[] {
  const ownershipOf = ownershipIn(policy.rulesets);
  const owned = new Map(paths.map((path) => [path, ownershipOf(path)]));
  return [...lintUnowned(policy, owned), ...lintSoleOwners(owned, groups)];
}
