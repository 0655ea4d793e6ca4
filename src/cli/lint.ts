import type { Forge } from "../forge/forge.ts";
import { type WorkTree, workTree } from "../forge/local/work-tree.ts";
import { ForgeError, InputError } from "../model/errors.ts";
import type { Policy } from "../model/policy.ts";
import { lintCalendars } from "../policy/lint/calendars.ts";
import { type Lint, lintPolicy } from "../policy/lint/index.ts";
import { type ForgeLint, lintOnForge } from "../policy/lint/on-forge.ts";
import { inspectPolicy } from "../policy/read-policy.ts";
import { inputsFromEnvironment } from "../policy/tools/inputs.ts";
import { annotations, findingsJson, findingsScreen, tally } from "../render/findings.ts";
import { openForge } from "../run/open.ts";
import type { LintFlags } from "./commands/ownership.ts";
import { print, printJson, style } from "./io.ts";
import { forgeRequest } from "./options.ts";

const ONLINE_CHECKS = "whether owners exist and have access, and whether branch protection requires the gate";

const unasked = (why: string): ForgeLint => ({
  findings: [],
  groups: new Set(),
  unchecked: [`${ONLINE_CHECKS} (${why})`],
});

/** Undefined where there is no token or no remote, unless the flags show that the forge was meant to be asked. */
async function forgeAtHand(flags: LintFlags, tree: WorkTree): Promise<Forge | undefined> {
  try {
    return (await openForge(forgeRequest({ ...flags, forge: tree.forge }))).hosting.forge;
  } catch (error) {
    if (error instanceof InputError && flags.token === undefined && flags.repo === undefined) return undefined;
    throw error;
  }
}

async function askForge(policy: Policy, flags: LintFlags, tree: WorkTree): Promise<ForgeLint & { failure?: Error }> {
  if (flags.offline) return unasked("--offline");
  const forge = await forgeAtHand(flags, tree);
  if (!forge) return unasked("that takes a token and a remote");
  try {
    return await lintOnForge(policy, forge);
  } catch (failure) {
    // What was found on disk is still worth showing.
    if (failure instanceof ForgeError) return { ...unasked("the forge failed"), failure };
    throw failure;
  }
}

const byPlace = (a: Lint, b: Lint): number => a.file.localeCompare(b.file, "en") || (a.line ?? 0) - (b.line ?? 0);

export async function lintCommand(flags: LintFlags): Promise<void> {
  const tree = await workTree(process.cwd(), { forge: flags.forge, env: process.env });
  const { files, forge, repository } = tree;
  const policy = await inspectPolicy({ files, forge, repository, inputs: inputsFromEnvironment(process.env) });
  const [paths, calendars, online] = await Promise.all([
    files.list(),
    lintCalendars(policy, files),
    askForge(policy, flags, tree),
  ]);
  const findings = [...lintPolicy(policy, paths, online.groups), ...calendars, ...online.findings].sort(byPlace);
  const { errors, warnings } = tally(findings);
  const ok = errors === 0 && !(flags.strict && warnings > 0) && !online.failure;
  const report = { ok, sources: policy.sources, findings, unchecked: online.unchecked };

  if (process.env.GITHUB_ACTIONS === "true") {
    // The runner reads workflow commands on both streams.
    (flags.json ? process.stderr : process.stdout).write(annotations(findings, new Set(paths)));
  }
  if (flags.json) printJson(findingsJson(report));
  else print(findingsScreen(report, flags.all === true, style));
  if (online.failure) throw online.failure;
  if (!ok) process.exitCode = 1;
}
