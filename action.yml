name: usher
description: Judges a pull request's risk, asks the right reviewers, enforces ownership and merges when ready.
branding:
  icon: git-pull-request
  color: purple

# dist/ is built by scripts/release.ts and exists only on release refs.
runs:
  using: node24
  main: dist/action.js

inputs:
  command:
    description: run (the default), assign-reviewers, check-reviewers, backport or dismiss-runs.
  pr:
    description: A pull request's number. The default is the event's; with none, as on a schedule, all open ones are swept.
  token:
    description: A token in place of the job's own, which cannot read or request teams.
  dry-run:
    description: Write nothing, and show what would be done.
  only:
    description: "Just these parts, with commas between: reviewers, assignees, approval, gate, labels, comment, merge, slack."
  force:
    description: Pick reviewers although people are already asked.
  quiet:
    description: Keep the gate, but ask nobody and post no comment.
  repository:
    description: owner/name, if not the workflow's own.
  workflow:
    description: "For dismiss-runs: the workflow's name or file name."
  docs-only:
    description: "For backport: carry just the documentation."
  job-token:
    description: Used when no other token is given. Leave it as it is.
    default: ${{ github.token }}

  # The inputs of the actions that usher replaces. Which are given tells the tools apart, so none has a default.
  repo-token:
    description: "auto-assign: the token."
  GITHUB_TOKEN:
    description: "auto-assign for issues: the token."
  github-token:
    description: "Codeowners Plus: the token. With it the job fails while the gate is unmet, as that action's does."
  verbose:
    description: "Codeowners Plus: accepted and not used."
  config:
    description: "auto-request-review: the path of its file."
  use_local:
    description: "auto-request-review: read that file from the runner's disk, not from the base branch."
  validate_all:
    description: "auto-request-review: check the access of every name in the file, matched or not."
  configuration-path:
    description: "auto-assign: the path of its file."
  CONFIG_FILE:
    description: "auto-assign for issues: the path of its file."
  addReviewers:
    description: "auto-assign for issues: request reviews on pull requests."
  addAssignees:
    description: "auto-assign for issues: add assignees."
  assignees:
    description: "auto-assign for issues: the logins to assign; those in reviewers if left out."
  numberOfReviewers:
    description: "auto-assign for issues: how many reviewers to draw; 0 is all."
  numberOfAssignees:
    description: "auto-assign for issues: how many assignees to draw; 0 is all."
  skipKeywords:
    description: "auto-assign for issues: skip titles that hold one of these words."
  skipDraft:
    description: "auto-assign for issues: set to false to serve drafts."
  includeLabels:
    description: "auto-assign for issues: act only with one of these labels."
  excludeLabels:
    description: "auto-assign for issues: do not act with one of these labels."
  reviewers:
    description: The JSON of Teleport's bot, plain or base64; with actions, a team's slug; otherwise the logins for auto-assign.
  actions:
    description: "pull-request-responsibility: any of request, assign, copy-labels-linked and merge, with commas between."
  num_to_request:
    description: "pull-request-responsibility: how many reviewers a pull request should have in all."

outputs:
  risk:
    description: The tier, or nothing if the policy has no use for it.
  reviewers:
    description: Those whom this run asked, with commas between.
  gate:
    description: success or pending.
  plan:
    description: The whole plan as JSON.
  data:
    description: Owners and what is still required, as JSON in the form of Codeowners Plus.
