export interface WorkflowOptions {
  /** What `uses:` names. */
  readonly action: string;
  readonly merges: boolean;
  readonly assignsIssues: boolean;
  /** Every run is a dry run. */
  readonly trial: boolean;
}

const RELAY_NAME = "usher relay";
const PULL_EVENTS =
  "opened, reopened, synchronize, edited, ready_for_review, converted_to_draft, labeled, unlabeled, review_requested, review_request_removed";

/** A workflow expression. */
const expression = (text: string): string => `\${{ ${text} }}`;
const onlyIf = (wanted: boolean, lines: string): string => (wanted ? lines : "");
const trialInput = ({ trial }: WorkflowOptions): string =>
  onlyIf(trial, "          dry-run: true # A trial: remove this line to let usher write.\n");

export function routeWorkflow(options: WorkflowOptions): string {
  const { action, merges, assignsIssues } = options;
  const repository = expression(
    "github.event.pull_request.head.repo.id || github.event.workflow_run.head_repository.id",
  );
  const branch = expression(
    "github.event.pull_request.head.ref || github.event.workflow_run.head_branch || github.event.issue.number || inputs.pr || github.ref",
  );
  return `# This holds a token that can write. Never add a step that checks out or runs a pull request's code.
name: usher

on:
  pull_request_target:
    types: [${PULL_EVENTS}]
  workflow_run: # Reviews, which reach a workflow with a write token only this way.
    workflows: [${RELAY_NAME}]
    types: [completed]
  merge_group:
${onlyIf(assignsIssues, "  issues:\n    types: [opened]\n")}  schedule: # A sweep, for whatever started no run.
    - cron: "${merges ? "7,22,37,52" : "17"} * * * *"
  workflow_dispatch:
    inputs:
      pr:
        description: A pull request's number, or nothing for all open ones

permissions: {}

jobs:
  route:
    if: github.event.workflow_run.conclusion != 'skipped'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: usher-${repository}-${branch}
    permissions:
${merges ? "      contents: write\n      checks: read\n      actions: read\n" : "      contents: read # To merge: write, with checks: read and actions: read.\n"}      pull-requests: write
      statuses: write
      issues: ${assignsIssues ? "write" : "read"}
    steps:
      - uses: ${action}
        with:
          pr: ${expression("inputs.pr")}
          token: ${expression("secrets.USHER_TOKEN")} # Optional. The job's own token cannot read or ask teams.
${trialInput(options)}        env:
          SLACK_WEBHOOK_URL: ${expression("secrets.SLACK_WEBHOOK_URL")}
          ANTHROPIC_API_KEY: ${expression("secrets.ANTHROPIC_API_KEY")} # Used only under risk.secondOpinion.
`;
}

export function relayWorkflow(): string {
  return `# On these events a fork's or Dependabot's pull request gets a token that cannot write.
# This workflow does nothing but finish, which starts usher from the default branch.
name: ${RELAY_NAME}

on:
  pull_request_review:
    types: [submitted, edited, dismissed]
  pull_request: # For public repositories, which block pull_request_target unless a policy allows it.
    types: [${PULL_EVENTS}]

permissions: {}

jobs:
  relay:
    if: github.event_name == 'pull_request_review' || !github.event.repository.private
    runs-on: ubuntu-latest
    timeout-minutes: 5
    concurrency: usher-relay-${expression("github.event.pull_request.number")}
    steps:
      - run: "true"
`;
}

export function backportWorkflow(options: WorkflowOptions): string {
  return `# This holds a token that can write. Never add a step that checks out or runs a pull request's code.
name: usher backport

on:
  pull_request_target:
    types: [closed, labeled]
  workflow_dispatch:
    inputs:
      pr:
        description: The merged pull request's number
        required: true

permissions: {}

jobs:
  backport:
    if: github.event.pull_request.merged || inputs.pr
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: usher-backport-${expression("github.event.pull_request.number || inputs.pr")}
    permissions:
      contents: write
      pull-requests: write
      statuses: read
    steps:
      - uses: ${options.action}
        with:
          command: backport
          pr: ${expression("inputs.pr")}
          token: ${expression("secrets.USHER_TOKEN")} # Optional. With the job's own token, a backport's checks wait for approval.
${trialInput(options)}`;
}
