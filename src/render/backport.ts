import type { BackportTarget } from "../decide/backport.ts";
import type { Commit } from "../git/cherry-pick.ts";
import type { ForgeKind } from "../model/facts.ts";
import { writeMarker } from "../model/markers.ts";
import type { Pull } from "../model/pull.ts";
import { code, oneLine, withoutMentions } from "./escape.ts";
import { clipped, listed } from "./words.ts";

export type BackportOutcome = BackportTarget &
  (
    | { readonly state: "opened" | "exists"; readonly number: number; readonly url?: string }
    | { readonly state: "would-open" | "nothing" | "no-branch" }
    | { readonly state: "conflict"; readonly conflicts: readonly string[]; readonly paths?: readonly string[] }
    | { readonly state: "failed"; readonly error: string }
  );

const reference = (kind: ForgeKind, number: number): string => `${kind === "gitlab" ? "!" : "#"}${number}`;
const quoted = (word: string): string =>
  /^[\w./-]+$/.test(word) ? word : `'${oneLine(word).replaceAll("'", "'\\''")}'`;

export function backportDraft(pull: Pull, { branch, head, docsOnly }: BackportTarget, kind: ForgeKind) {
  const original = reference(kind, pull.number);
  return {
    head,
    base: branch,
    title: `[${withoutMentions(branch)}] ${withoutMentions(clipped(pull.title, 150))} (${original})`,
    body: `Backport of ${docsOnly ? "the documentation in " : ""}${original} to ${code(branch)}.`,
  };
}

function byHand({ branch, head }: BackportTarget, commits: readonly Commit[], paths?: readonly string[]): string[] {
  const ids = commits.map(({ id }) => id);
  const pick = paths
    ? [
        `git diff --binary ${ids[0]}^ ${ids.at(-1)} -- ${paths.map(quoted).join(" ")} | git apply --3way`,
        "# resolve the conflicts, git add them, then:",
        "git commit",
      ]
    : [
        `git cherry-pick -x ${commits.some(({ parents }) => parents.length > 1) ? "-m 1 " : ""}${ids.join(" ")}`,
        "# resolve the conflicts, git add them, then:",
        "git cherry-pick --continue",
      ];
  return [
    "git fetch origin",
    `git switch --no-track -c ${quoted(head)} ${quoted(`origin/${branch}`)}`,
    ...pick,
    `git push -u origin ${quoted(head)}`,
  ];
}

/** Only what needs a person is said. The forge itself links a backport that was opened. */
export function backportComment(
  outcomes: readonly BackportOutcome[],
  commits: readonly Commit[],
  commented: boolean,
): string | undefined {
  const problems = outcomes.flatMap((outcome) => {
    const to = `The backport to ${code(outcome.branch)}`;
    if (outcome.state === "no-branch") return [`${to} was not made: there is no such branch.`];
    if (outcome.state !== "conflict") return [];
    const commands = ["```sh", ...byHand(outcome, commits, outcome.paths), "```"].join("\n");
    return [
      `${to} has conflicts in ${listed(outcome.conflicts.map(code), 5)}. Finish it by hand, then open a pull request:\n\n${commands}`,
    ];
  });
  if (problems.length === 0 && !commented) return undefined;
  return `${problems.join("\n\n") || "No backport needs a hand any more."}\n\n${writeMarker("backport")}`;
}

/** Plain text, yet to be escaped. */
export function backportLine(outcome: BackportOutcome): string {
  const to = `${outcome.branch}${outcome.docsOnly ? " (documentation)" : ""}`;
  switch (outcome.state) {
    case "opened":
      return `${to}: opened ${outcome.url ?? outcome.number}`;
    case "exists":
      return `${to}: already has ${outcome.url ?? outcome.number}`;
    case "would-open":
      return `${to}: would push ${outcome.head} and open a pull request`;
    case "nothing":
      return `${to}: nothing to carry over`;
    case "no-branch":
      return `${to}: there is no such branch`;
    case "conflict":
      return `${to}: conflicts in ${listed(outcome.conflicts, 5)}; nothing was pushed`;
    case "failed":
      return `${to}: failed: ${outcome.error}`;
  }
}
