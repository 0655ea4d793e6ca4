import type { Origin } from "../../../model/finding.ts";
import { distinctNames, isTeam, type Name, STAND_IN } from "../../../model/names.ts";
import type { Requirement, Rule } from "../../../model/rules.ts";
import { parseName } from "../../scalars.ts";
import type { Field } from "../field.ts";
import { all, among, not, provided, type Test } from "./conditions.ts";
import { globsOr, readSettings } from "./settings.ts";

export const WILDCARDS = ["*", ""];
const DOCS_PATHS = ["/docs/", "/rfd/", "*.md", "*.mdx", "!/vendor/**"];

interface Audience {
  readonly origin: Origin;
  readonly when: Test;
  readonly terms: Partial<Requirement>;
}

/** Each of these must approve, but for the author. Nothing passes with no approval at all. */
function everyOneOf(reviewers: readonly Name[], { origin, when, terms }: Audience): Rule[] {
  const rules = reviewers.flatMap((reviewer) =>
    provided(when, {
      origin,
      require: { from: [reviewer], approvals: 1, ask: "all", waivedFor: "author", ...terms },
    }),
  );
  const [only, second] = reviewers;
  if (second !== undefined || (only !== undefined && isTeam(only))) return rules;
  const require: Requirement = { from: [STAND_IN.anyone], approvals: 1, ask: "nobody", ...terms };
  return [...rules, ...provided(all(when, only === undefined || { authors: [only] }), { origin, require })];
}

/** The first form: each author's required reviewers, with `*` for everyone else. */
export function authorMapRules(root: Field, repository: string): Rule[] {
  const { origin } = root;
  const settings = readSettings(root.at("settings"), repository, ["admins", "docsReviewers", "docsPaths"]);
  const admins = settings.admins.names();
  const docsReviewers = distinctNames(settings.docsReviewers.names());
  const docsPaths = docsReviewers.length > 0 ? globsOr(settings.docsPaths, DOCS_PATHS) : [];
  if (settings.admins.empty || settings.docsReviewers.empty) {
    root.say(
      "note",
      "the bot has its admins and docs reviewers built in",
      'give them as "settings": {"admins": [], "docsReviewers": []}',
    );
  }

  const others: Name[] = [];
  const listed: { author: Name; reviewers: Name[] }[] = [];
  for (const [key, field] of root.entries()) {
    if (key === "settings") continue;
    const reviewers = distinctNames(field.names());
    const author = parseName(key);
    if (reviewers.length === 0) field.say("warning", "this names no reviewer, so one approval from anyone is required");
    if (WILDCARDS.includes(key)) others.push(...reviewers);
    else if (author) listed.push({ author, reviewers });
    else field.say("fatal", "this key is not a login");
  }

  const inside: Partial<Requirement> = {
    expires: "never",
    strict: true,
    ...(admins.length > 0 && { orOneOf: admins }),
  };
  const outside: Partial<Requirement> = { expires: "any-change", dismiss: true, strict: true };
  const insider = among(
    "authors",
    listed.map(({ author }) => author),
  );
  const code = not(among("onlyPaths", docsPaths));
  const docs = among("paths", docsPaths);
  return [
    ...listed.flatMap(({ author, reviewers }) =>
      everyOneOf(reviewers, { origin, when: all({ authors: [author] }, code), terms: inside }),
    ),
    ...everyOneOf(distinctNames(others), { origin, when: all(not(insider), code), terms: outside }),
    ...everyOneOf(docsReviewers, { origin, when: all(insider, docs), terms: inside }),
    ...everyOneOf(docsReviewers, { origin, when: all(not(insider), docs), terms: outside }),
  ];
}
