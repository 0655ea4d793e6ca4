import { folderTree, type WorkTree, workTree } from "../forge/local/work-tree.ts";
import { InputError } from "../model/errors.ts";
import { formatOrigin } from "../model/finding.ts";
import { includesName } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import { type Ownership, ownershipIn } from "../policy/owners/ownership.ts";
import { readPolicy } from "../policy/read-policy.ts";
import { inputsFromEnvironment } from "../policy/tools/inputs.ts";
import { ownersJson, ownersTable } from "../render/owners.ts";
import type { OwnersFlags } from "./commands/ownership.ts";
import { style, tell, warn } from "./io.ts";
import { fromRoot, pathsFrom, pathsNamed } from "./owners-input.ts";

const MOST_WARNINGS = 10;

const policyOf = ({ files, forge, repository }: WorkTree): Promise<Policy> =>
  readPolicy({ files, forge, repository, inputs: inputsFromEnvironment(process.env) });

/** The clone's policy. If it has none, a folder inside it that has one stands alone. */
async function openPolicy({ forge }: OwnersFlags): Promise<{ tree: WorkTree; policy: Policy }> {
  const options = { forge, env: process.env };
  const tree = await workTree(process.cwd(), options);
  const policy = await policyOf(tree);
  if (policy.sources.length > 0 || tree.prefix === "") return { tree, policy };
  const folder = await folderTree(process.cwd(), options);
  const own = await policyOf(folder);
  return own.sources.length > 0 ? { tree: folder, policy: own } : { tree, policy };
}

function warnOf({ findings, sources }: Policy, { forge }: WorkTree): void {
  const faults = findings.filter(({ severity }) => severity !== "note");
  warn(faults.slice(0, MOST_WARNINGS).map((finding) => `${formatOrigin(finding)}: ${finding.problem}`));
  if (faults.length > MOST_WARNINGS) tell(`and ${faults.length - MOST_WARNINGS} more; usher lint lists them`);
  if (sources.length === 0) tell(`There is no ownership file that ${forge === "gitlab" ? "GitLab" : "GitHub"} reads.`);
}

function isWanted({ required, optional }: Ownership, { unowned, owner }: OwnersFlags): boolean {
  if (unowned && required.length === 0) return true;
  if (!owner) return !unowned;
  const named = [...required.flatMap(({ anyOf }) => anyOf), ...optional];
  return owner.some((name) => includesName(named, name));
}

export async function ownersCommand(typed: readonly string[], flags: OwnersFlags): Promise<void> {
  if (flags.stdin && typed.length > 0) throw new InputError("Give the paths as arguments or with --stdin, not both.");
  const { tree, policy } = await openPolicy(flags);
  warnOf(policy, tree);

  const ownershipOf = ownershipIn(policy.rulesets);
  const output = flags.json ? ownersJson() : ownersTable(style);
  const batches = flags.stdin
    ? pathsFrom(process.stdin)
    : [await pathsNamed(typed.length > 0 ? typed : ["."], tree, flags.json === true)];
  const show = (path: string): void => {
    const ownership = ownershipOf(fromRoot(path, tree));
    if (isWanted(ownership, flags)) output.add(path, ownership);
  };
  for await (const paths of batches) {
    paths.forEach(show);
    await new Promise((written) => process.stdout.write(output.take(), written));
  }
}
