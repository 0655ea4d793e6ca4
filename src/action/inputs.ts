import type { Environment } from "../environment.ts";
import { readEvent } from "../forge/locate.ts";
import { PARTS, type Part } from "../model/actions.ts";
import { InputError } from "../model/errors.ts";
import { inputsFromAction, TOKEN_INPUTS } from "../policy/tools/action-inputs.ts";
import type { RunRequest } from "../run/reconcile.ts";

const COMMANDS = ["run", "assign-reviewers", "check-reviewers", "backport", "dismiss-runs"] as const;
const ONLY: Partial<Record<ActionCall["command"], Part[]>> = {
  "assign-reviewers": ["reviewers", "assignees"],
  "check-reviewers": ["gate"],
};

export interface ActionCall {
  readonly command: (typeof COMMANDS)[number];
  readonly request: RunRequest;
  readonly workflow?: string;
  readonly docsOnly: boolean;
  /** Nothing names a pull request, as on a schedule, so all are swept. */
  readonly sweeps: boolean;
  /** The job itself may be the required check, so it must fail while the gate is unmet. */
  readonly isCheck: boolean;
  /** Why nothing is done at all. */
  readonly idle?: string;
  /** Why this is a dry run though none was asked for. */
  readonly readOnly?: string;
}

function oneOf<Choice extends string>(input: string, value: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((known) => known === value);
  if (!choice) throw new InputError(`The input ${input} is "${value}"; use one of ${choices.join(", ")}.`);
  return choice;
}

/** What a step's `with:` and its event ask for. */
export async function readCall(env: Environment, cwd: string): Promise<ActionCall> {
  const get = (name: string): string | undefined => env[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
  const flag = (name: string): boolean =>
    ["true", "yes", "on"].includes(
      oneOf(name, get(name)?.toLowerCase() ?? "false", ["true", "false", "yes", "no", "on", "off"]),
    );
  const command = oneOf("command", get("command") ?? "run", COMMANDS);
  const event = Object(await readEvent(env));

  // pull-request-responsibility needs no input at all, and is then known only by its variable.
  const given = inputsFromAction(get);
  const responsibility = (given.actions ?? given.numToRequest ?? env.BOT_TOKEN) !== undefined;
  const inputs = responsibility ? { actions: env.USHER_ACTIONS || "assign", ...given } : given;
  const ownToken = [...TOKEN_INPUTS, "github-token"].map(get).find(Boolean) ?? (env.BOT_TOKEN || undefined);
  const token = ownToken ?? (env.GITHUB_TOKEN || env.GH_TOKEN || get("job-token"));

  const { head, base } = Object(event.pull_request);
  const fromFork =
    head?.repo?.full_name !== base?.repo?.full_name && /^pull_request(_review\w*)?$/.test(env.GITHUB_EVENT_NAME ?? "");
  // A private repository may hand write tokens to its forks' workflows.
  const readOnly = fromFork && event.repository?.private !== true;
  const only = get("only")
    ?.split(/[\s,]+/)
    .filter(Boolean)
    .map((part) => oneOf("only", part, PARTS));
  const pull = get("pr");
  return {
    command,
    request: {
      cwd,
      env,
      token,
      inputs,
      pull,
      forge: "github",
      repository: get("repository"),
      only: ONLY[command] ?? only,
      force: flag("force"),
      quiet: flag("quiet"),
      dryRun: flag("dry-run") || readOnly,
    },
    workflow: get("workflow"),
    docsOnly: flag("docs-only"),
    sweeps: !(pull || env.PR_NUMBER || event.pull_request || event.issue || event.merge_group || event.workflow_run),
    // Codeowners Plus, known by its token input, gates by failing its job.
    isCheck: command === "check-reviewers" || get("github-token") !== undefined,
    idle:
      responsibility && !ownToken
        ? "There is no token in the input token or in BOT_TOKEN, as in a fork, so nothing was done."
        : undefined,
    readOnly: readOnly
      ? "This event gives a fork's pull request a token that cannot write, so this is a dry run. `usher init` writes workflows that serve forks."
      : undefined,
  };
}
