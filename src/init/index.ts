import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Environment } from "../environment.ts";
import type { WorkTree } from "../forge/local/work-tree.ts";
import { InputError } from "../model/errors.ts";
import { formatOrigin } from "../model/finding.ts";
import { findWorkflowSteps, migrate } from "../policy/migrate/index.ts";
import { type PolicyRequest, readParts, readPolicy } from "../policy/read-policy.ts";
import { inputsFromEnvironment } from "../policy/tools/inputs.ts";
import { usherReader } from "../policy/usher/index.ts";
import { listed } from "../render/words.ts";
import { githubSetup } from "./github.ts";
import { gitlabSetup } from "./gitlab.ts";
import type { Setup, SetupOptions } from "./setup.ts";
import { starterPolicy } from "./starter-policy.ts";

function requestFor({ files, forge, repository }: WorkTree, env: Environment): PolicyRequest {
  return { files, forge, repository, inputs: inputsFromEnvironment(env) };
}

/** A starting policy, unless there is one, and the workflows that this repository needs. */
export async function repositorySetup(tree: WorkTree, env: Environment, options: SetupOptions): Promise<Setup> {
  const request = requestFor(tree, env);
  const [policy, { parts }, steps] = await Promise.all([
    readPolicy(request),
    readParts(request),
    findWorkflowSteps(tree.files),
  ]);
  const owner = tree.repository === "local/clone" ? "YOUR-ORG" : (tree.repository.split("/")[0] ?? "");
  const ci = tree.forge === "gitlab" ? await gitlabSetup(tree, owner, options) : githubSetup(policy, owner, options);
  const old = steps.filter(({ tool }) => tool !== "usher");
  const hasOwn = parts.some(({ kind }) => kind === "own");
  const hasTool = old.length > 0 || parts.some(({ kind }) => kind === "tool");
  const [path = ""] = usherReader.paths(tree.forge, request.inputs);
  return {
    found: [
      `${tree.forge === "gitlab" ? "GitLab" : "GitHub"}${owner === "YOUR-ORG" ? " (there is no remote; --forge says otherwise)" : `, ${tree.repository}`}`,
      policy.sources.length > 0 ? listed(policy.sources, 6) : "no CODEOWNERS and no other tool's files",
      ...old.map(({ tool, origin }) => `${tool} in ${formatOrigin(origin)}`),
    ],
    files: [...(hasOwn ? [] : [{ path, text: starterPolicy(policy) }]), ...ci.files],
    steps: [
      ...(hasTool && !hasOwn
        ? [
            `With ${path}, usher adds its summary comment and reviewers from history to the other tools' rules. For their behaviour and no more, and to carry over inputs from their workflows, run \`usher init --migrate --force\`.`,
          ]
        : []),
      ...old.map(({ tool, origin }) => `Remove the ${tool} step at ${formatOrigin(origin)}, or both will act.`),
      ...ci.steps,
    ],
  };
}

/** One usher.yml in place of the other tools' files. */
export async function migrationSetup(tree: WorkTree, env: Environment): Promise<Setup> {
  const { file, text, replaces, steps, remarks } = await migrate(requestFor(tree, env));
  const old = steps.filter(({ tool }) => tool !== "usher");
  if (replaces.length + steps.length + remarks.length === 0)
    throw new InputError(
      "There is nothing to migrate: no other tool's file or workflow was found. `usher init` writes a starting policy.",
    );
  return {
    found: [...replaces, ...old.map(({ tool, origin }) => `${tool} in ${formatOrigin(origin)}`)],
    files: [{ path: file, text }],
    steps: [
      ...(replaces.length > 0 ? [`Once ${file} is written, delete ${listed(replaces, 10)}.`] : []),
      ...old.map(({ tool, origin }) => `Remove the ${tool} step at ${formatOrigin(origin)}.`),
      ...remarks,
      "Run `usher init` to write the workflows, if there are none yet.",
    ],
  };
}

/** The plugin's skills, as a project's own. `folder` is the package's. */
export async function claudeSetup(folder: string): Promise<Setup> {
  const names = await readdir(join(folder, "skills"));
  const skill = async (name: string): Promise<Setup["files"][number]> => ({
    path: `.claude/skills/${name}/SKILL.md`,
    text: await readFile(join(folder, "skills", name, "SKILL.md"), "utf8"),
  });
  const commands = listed(
    names.map((name) => `/${name}`),
    names.length,
  );
  return {
    found: [],
    files: await Promise.all(names.map(skill)),
    steps: [`With usher on your PATH, use ${commands} in Claude Code.`],
  };
}
