import { hasRequirements } from "../decide/gate-actions.ts";
import { InputError } from "../model/errors.ts";
import { STATUS_CONTEXT } from "../model/markers.ts";
import { isTeam } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import { type Setup, type SetupOptions, trialStep } from "./setup.ts";
import { backportWorkflow, relayWorkflow, routeWorkflow } from "./workflows.ts";

const WORKFLOW = ".github/workflows/usher.yml";

function namesTeams({ rulesets }: Policy): boolean {
  return rulesets.some(({ rules }) =>
    rules.some(({ require, request }) => [...(require?.from ?? []), ...(request?.from ?? [])].some(isTeam)),
  );
}

export function githubSetup(
  policy: Policy,
  owner: string,
  { source, trial = false, backport }: SetupOptions,
): Omit<Setup, "found"> {
  if (source !== undefined && !/^[\w.-]+\/[\w./-]+@[\w./-]+$/.test(source)) {
    throw new InputError(`--source is "${source}"; on GitHub write it as OWNER/REPO@REF.`);
  }
  const action = source ?? `${owner}/usher@v0`;
  const assignsIssues = policy.rulesets.some(
    ({ on, rules }) => on.includes("issue") && rules.some((rule) => rule.assign),
  );
  const options = { action, trial, assignsIssues, merges: policy.merge !== undefined };
  const backports = backport || policy.backport.docs !== undefined;
  const steps = [
    !source &&
      `The Action is not published, so the workflows name ${action}. Create that repository, and in usher's own source run: npm run release -- --push URL. If it is elsewhere, run this again with --source OWNER/REPO@REF --force.`,
    "Commit these files to the default branch. usher reads its policy from there, never from a pull request.",
    `Under Settings > Rules, require the status check "${STATUS_CONTEXT}"${hasRequirements(policy) ? ", or your owners' approval is not enforced" : " once you add owners or automatic approval"}.`,
    namesTeams(policy) &&
      "Your rules name teams, which the job's own token can neither read nor ask. Add the secret USHER_TOKEN: a token that may read the organisation's members and write pull requests and statuses.",
    `${policy.approve || backports ? "Turn" : "For automatic approval or backports, turn"} on "Allow GitHub Actions to create and approve pull requests" under Settings > Actions > General.`,
    `In a public repository, allow pull_request_target for ${backports ? "usher's workflows" : WORKFLOW} in an Actions policy. Until then a first-time contributor, or a branch with a conflict, waits for the sweep${backports ? ", and backports must be started by hand" : ""}.`,
    trialStep(trial, WORKFLOW),
  ];
  return {
    files: [
      { path: WORKFLOW, text: routeWorkflow(options) },
      { path: ".github/workflows/usher-relay.yml", text: relayWorkflow() },
      ...(backports ? [{ path: ".github/workflows/usher-backport.yml", text: backportWorkflow(options) }] : []),
    ],
    steps: steps.filter((step) => step !== false),
  };
}
