export interface GitLabCiOptions {
  /** What `npm install` is given: a tarball's URL, or a name and version. */
  readonly source: string;
  /** The default branch of the project that holds the job. */
  readonly defaultBranch: string;
  /** The project to look after, if the job lives in a project of its own. */
  readonly repository?: string;
  /** One of the project's stages. */
  readonly stage?: string;
  /** Every run is a dry run. */
  readonly trial?: boolean;
}

export interface GitLabCi {
  /** A job for .gitlab-ci.yml, or for a file that it includes. */
  readonly text: string;
  /** What only a person can set, in order, one sentence or two each. */
  readonly settings: readonly string[];
}

const shellWord = (word: string): string => `'${word.replace(/\s+/g, " ").replaceAll("'", "'\\''")}'`;

/** Turns a webhook's payload into "merged 7", "changed 7", "issue 8", "idle 8" or nothing. Only a number is taken from it. */
const READ_EVENT = [
  'const { object_kind: kind, object_attributes: it } = JSON.parse(fs.readFileSync(process.argv[1], "utf8"));',
  'const usual = { merge_request: "changed", issue: "idle" }[kind];',
  'const what = { "merge_request merge": "merged", "issue open": "issue" }[kind + " " + it?.action] ?? usual;',
  'what ? what + " " + Number(it.iid) : ""',
];

function jobText({ source, repository, stage = "test", trial }: GitLabCiOptions): string {
  const project = repository === undefined ? '"$CI_PROJECT_PATH"' : shellWord(repository);
  // Not called "usher": that is the name of the gate's status.
  return `usher-sweep:
  image: node:22
  stage: ${JSON.stringify(stage)}
  needs: []
  inherit: { default: false, variables: false }
  # Never in a merge request's pipeline: its author writes that CI file, and could read the token.
  rules:
    - if: $CI_COMMIT_REF_PROTECTED != "true" || $CI_COMMIT_BRANCH != $CI_DEFAULT_BRANCH
      when: never
    - if: $CI_PIPELINE_SOURCE == "schedule" || $CI_PIPELINE_SOURCE == "trigger"
  environment: { name: usher, action: access }
  resource_group: usher
  variables:
    GIT_STRATEGY: none${trial ? '\n    DRY_RUN: "true" # A trial: remove this line to let usher write.' : ""}
  script:
    - |
      cd "$(mktemp -d)"
      env -u GITLAB_TOKEN npm install --prefix . --no-audit --no-fund -- ${shellWord(source)}
      project=${project}
      event=""
      if [ -f "\${TRIGGER_PAYLOAD:-}" ]; then
        event=$(node -p '
          ${READ_EVENT.join("\n          ")}
        ' "$TRIGGER_PAYLOAD") || event=""
      fi
      usher=node_modules/.bin/usher
      code=0
      case "$event" in
        idle*) exit 0 ;;
        changed*) exec $usher run "\${event#* }" --repo "$project" ;;
        issue*) exec $usher run "$CI_SERVER_URL/$project/-/issues/\${event#* }" ;;
        merged*) $usher backport "\${event#* }" --repo "$project" || code=$? ;;
      esac
      $usher run --all --repo "$project"
      exit "$code"
`;
}

function settingsFor({ defaultBranch, repository }: GitLabCiOptions): string[] {
  const served = repository ?? "this project";
  return [
    `Create an access token with the scope api and the Developer role in ${served}: a project access token, or a service account's. To merge, its account must also be "Allowed to merge" into the target branches.`,
    "Under Settings > CI/CD > Variables, add it as GITLAB_TOKEN: protected, masked and hidden, with the environment scope usher. An unprotected variable can be read by anyone who can push a branch.",
    `Keep ${defaultBranch} protected, and under Settings > CI/CD > Variables keep merge request pipelines from accessing protected variables and runners.`,
    `Under Build > Pipeline schedules, add one for ${defaultBranch}, such as */10 * * * *. An approval starts no pipeline, so this is what notices it.`,
    `Under Settings > CI/CD > Pipeline trigger tokens, add a token. Then give ${served} a webhook for merge request and issue events, with the URL https://HOST/api/v4/projects/ID/ref/${encodeURIComponent(defaultBranch)}/trigger/pipeline?token=TOKEN. It makes usher act at once, and starts backports and issue assignment.`,
    ...(repository === undefined
      ? [
          `Those pipelines run the other jobs of ${defaultBranch} too. Give each that should not run, above all a deployment, the first rule: if: $CI_PIPELINE_SOURCE == "schedule" || $CI_PIPELINE_SOURCE == "trigger", when: never.`,
        ]
      : []),
    `Under Settings > Merge requests of ${served}, turn on "Pipelines must succeed", or the gate blocks nothing. The gate joins a merge request's own pipeline, so each needs one.`,
  ];
}

/** The job that serves merge requests from a protected branch, where no merge request's CI file can reach its token. */
export function gitlabCi(options: GitLabCiOptions): GitLabCi {
  return { text: jobText(options), settings: settingsFor(options) };
}
