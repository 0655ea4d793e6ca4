import { isTeam, type Name } from "../../../model/names.ts";
import type { Draw, PathPattern, Rule, Skip } from "../../../model/rules.ts";
import { SKIP_DRAFTS } from "../../defaults.ts";
import { patternProblem } from "../../match/index.ts";
import type { ReadContext } from "../../reader.ts";
import { parseName } from "../../scalars.ts";
import { BY_LOT, idle, missingFile, ownerOf, skipTitle, type ToolPart } from "../common.ts";
import { Field } from "../field.ts";
import { VARIABLES } from "../inputs.ts";
import { type Found, openFile } from "../open-file.ts";
import { type Groups, readGroups, spellTeam } from "./groups.ts";

const NAME = "auto-request-review";

type Ask = (from: readonly Name[]) => Draw;

function fileRules(files: Field, lastOnly: boolean, groups: Groups, ask: Ask): Rule[] {
  return files.entries().flatMap(([text, list]): Rule[] => {
    const pattern: PathPattern = { syntax: "minimatch", text };
    const problem = patternProblem(pattern);
    if (problem) return list.say("error", problem) ?? [];
    if (/^\.?\/|\/$/.test(text)) {
      list.say(
        "note",
        "this pattern matches no file, here as in the action",
        `write ${text.replace(/^\.?\//, "").replace(/\/$/, "/**")}`,
      );
    }
    const section = lastOnly ? "files" : undefined;
    return [{ origin: list.origin, paths: [pattern], section, request: ask(groups.expand(list)) }];
  });
}

function authorRules(perAuthor: Field, groups: Groups, ask: Ask, owner: string): Rule[] {
  return perAuthor.entries().flatMap(([key, list]): Rule[] => {
    const name = parseName(spellTeam(key, owner));
    const members = groups.named(key)?.members.filter((member) => !isTeam(member));
    if (!name && !members) return list.say("error", "this is neither a login nor a group") ?? [];
    if (name && isTeam(name)) list.say("note", "usher applies this to the team's members; the action ignores it");
    const authors = [...(members ?? []), ...(name ? [name] : [])];
    const request = ask(groups.expand(list));
    return authors.length > 0 ? [{ origin: list.origin, name: `changes by ${key}`, when: { authors }, request }] : [];
  });
}

function groupRules(groups: Groups, ask: Ask): Rule[] {
  return groups.all.flatMap(({ name, field, members }) => {
    const authors = members.filter((member) => !isTeam(member));
    const rule = { origin: field.origin, name: `the author's group ${name}`, when: { authors }, request: ask(members) };
    return authors.length > 0 ? [rule] : [];
  });
}

function skipsOf(drafts: Field, keywords: Field): Skip[] {
  const words = keywords.empty ? ["DO NOT REVIEW"] : keywords.texts();
  return [...((drafts.flag() ?? true) ? [SKIP_DRAFTS] : []), ...words.map((word) => skipTitle(word, true))];
}

function compile(root: Field, owner: string): Pick<ToolPart, "rulesets" | "groups"> {
  const top = root.keys("reviewers", "files", "options");
  const reviewers = top.reviewers.keys("defaults", "groups", "per_author");
  const options = top.options.keys(
    "ignore_draft",
    "ignored_keywords",
    "enable_group_assignment",
    "number_of_reviewers",
    "last_files_match_only",
  );
  const groups = readGroups(reviewers.groups, owner);
  const count = options.number_of_reviewers.count();
  const lastOnly = options.last_files_match_only.flag() ?? false;
  const ask: Ask = (from) => ({ from, count, pool: "reviewers", evenIfReviewed: true, ...BY_LOT });
  const defaults = groups.expand(reviewers.defaults);
  const rules: Rule[] = [
    ...fileRules(top.files, lastOnly, groups, ask),
    ...authorRules(reviewers.per_author, groups, ask, owner),
    ...(options.enable_group_assignment.flag() ? groupRules(groups, ask) : []),
    ...(defaults.length > 0
      ? [{ origin: reviewers.defaults.origin, name: "the defaults", request: { ...ask(defaults), fallback: true } }]
      : []),
  ];

  root.say("note", "usher asks nobody twice, and lists names without access in a comment in place of failing");
  if (count) options.number_of_reviewers.say("note", "those already asked count; the action draws anew on each run");
  if (lastOnly) {
    options.last_files_match_only.say("note", "decided file by file; up to v0.13.0 the action took one match for all");
  }
  return {
    rulesets: [
      {
        name: NAME,
        on: ["pull"],
        renames: "new",
        skip: skipsOf(options.ignore_draft, options.ignored_keywords),
        rules,
      },
    ],
    groups: new Map(groups.all.map(({ name, members }) => [name, members])),
  };
}

export async function compileRequestReview(
  place: string,
  onBase: Found | undefined,
  given: ReadContext,
): Promise<ToolPart> {
  const { inputs } = given;
  const local = Field.given(inputs.useLocal, `use_local (${VARIABLES.useLocal})`, given.report).flag();
  const validateAll = Field.given(inputs.validateAll, `validate_all (${VARIABLES.validateAll})`, given.report).flag();
  // A pull request may have written the file on disk. By breaking it, it must not stop the run that would withdraw an approval.
  const report: ReadContext["report"] = (finding) =>
    given.report(local && finding.severity === "fatal" ? { ...finding, severity: "error" } : finding);
  const context = { ...given, report };
  const found = local ? await (await import("./local-file.ts")).readLocalFile(place, context) : onBase;
  if (!found) return missingFile(NAME, place, context);

  const root = found !== "refused" && openFile(found, report);
  if (!root) return idle(NAME);
  return {
    kind: "tool",
    sources: [found.file],
    ...compile(root, ownerOf(context)),
    comment: { noAccess: validateAll ? "all" : "matched" },
  };
}
