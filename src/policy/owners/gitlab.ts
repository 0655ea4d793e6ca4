import type { Origin } from "../../model/finding.ts";
import { distinctNames, type Name } from "../../model/names.ts";
import type { PathPattern, Rule } from "../../model/rules.ts";
import {
  checkPattern,
  endsPattern,
  isAddress,
  type Line,
  linesOf,
  quoted,
  type Report,
  reportMentions,
  wordsOf,
} from "./lines.ts";

interface Heading {
  readonly name?: string;
  /** The same for headings of one name in any letter case. */
  readonly section: string;
  readonly optional: boolean;
  readonly approvals: number;
  readonly defaults: readonly Name[];
}

interface Entry {
  readonly origin: Origin;
  readonly heading: Heading;
  readonly pattern: PathPattern;
  readonly owners: readonly Name[];
  readonly excludes: boolean;
}

const UNNAMED: Heading = { section: "", optional: false, approvals: 1, defaults: [] };
const HEADING = /^(\^?)\[([^\]]*)\](?:\[(\d*)\])?(\s[\w\s@.+/-]*)?(.*)$/s;
const ROLE = /^@@(developer|maintainer|owner)s?$/i;
const MENTION = /(?<![\w@])@[\w.][\w.-]*(?:\/[\w.][\w.-]*)*/g;

/** GitLab picks owners out of the text, so commas and brackets round them do no harm. */
function ownersInWord(word: string): Name[] {
  if (ROLE.test(word)) return [word];
  const trimmed = (text: string): string => text.slice(0, text.split("").findLastIndex((char) => char !== ".") + 1);
  const addresses = word
    .split(/[,;<>()#]/)
    .map(trimmed)
    .filter(isAddress);
  return [...addresses, ...(word.match(MENTION) ?? []).map(trimmed).filter((name) => name !== "@")];
}

function readOwners(text: string, origin: Origin, report: Report): Name[] {
  const words = wordsOf(text);
  const hash = words.findIndex((word) => word.startsWith("#"));
  const dropped = (hash < 0 ? words : words.slice(0, hash)).find((word) => ownersInWord(word).length === 0);
  if (dropped !== undefined) {
    const hint = "an owner is @user, @group, @@role or an e-mail address; a space in a path needs a backslash";
    report({ ...origin, severity: "error", problem: `${quoted(dropped)} is not an owner, and is left out`, hint });
  }
  if (hash >= 0) reportMentions(words.slice(hash).flatMap(ownersInWord), origin, report);
  return distinctNames(words.flatMap(ownersInWord));
}

function readHeading({ text, origin }: Line, report: Report): Heading | undefined {
  const complain = (problem: string, hint: string): void => report({ ...origin, severity: "error", problem, hint });
  const [, caret, name, count, defaults = "", rest = ""] = HEADING.exec(text) ?? [];
  if (name === undefined) {
    complain("the line is skipped: the heading has no closing ]", "what follows stays in the section above");
    return undefined;
  }
  if (name.trim() === "") complain("the section has no name", "write one between the brackets");
  if (caret && Number(count) > 0) complain("an optional section cannot need approvals", "drop the ^ or the count");
  if (rest !== "" && !rest.startsWith("#")) {
    complain(
      `${quoted(rest.trim())} is not read as part of the heading`,
      "a heading is [Name][2] @owner; a pattern that starts with a bracket needs \\[",
    );
  }
  return {
    name,
    section: `[${name.toLowerCase()}]`,
    optional: caret === "^",
    approvals: Math.min(Number(count) || 1, Number.MAX_SAFE_INTEGER),
    defaults: readOwners(defaults, origin, report),
  };
}

/** Up to the first blank with no backslash before it. */
function patternOf(text: string): string {
  let end = 0;
  while (end < text.length && (text[end - 1] === "\\" || !endsPattern(text, end))) end++;
  return text.slice(0, end);
}

function readEntry({ text, origin }: Line, heading: Heading, report: Report): Entry | undefined {
  const written = patternOf(text.trimEnd());
  const excludes = written.startsWith("!");
  const pattern: PathPattern = { syntax: "fnmatch", text: excludes ? written.slice(1) : written };
  if (!checkPattern(pattern, origin, report)) return undefined;
  if (excludes) return { origin, heading, pattern, owners: [], excludes };

  const rest = text.slice(written.length).trim();
  const owners = rest === "" ? heading.defaults : readOwners(rest, origin, report);
  if (owners.length === 0 && heading.defaults.length > 0 && rest.startsWith("#")) {
    const problem = "the comment switches the section's default owners off, so these files need nobody";
    report({ ...origin, severity: "warning", problem, hint: "move the comment to a line of its own" });
  }
  return { origin, heading, pattern, owners, excludes };
}

export function gitlabRules(text: string, file: string, report: Report): Rule[] {
  const entries: Entry[] = [];
  let heading = UNNAMED;
  for (const line of linesOf(text, file)) {
    if (/^\^?\[/.test(line.text)) heading = readHeading(line, report) ?? heading;
    else {
      const entry = readEntry(line, heading, report);
      if (entry) entries.push(entry);
    }
  }
  const required = new Set(entries.filter(({ heading }) => !heading.optional).map(({ heading }) => heading.section));
  // An exclusion holds wherever it stands, which is what being last in its section does.
  return entries
    .sort((a, b) => Number(a.excludes) - Number(b.excludes))
    .map(({ origin, heading: { name, section, approvals }, pattern, owners }): Rule => {
      const rule = { origin, name, section, paths: [pattern] };
      if (owners.length === 0) return rule;
      return required.has(section)
        ? { ...rule, require: { from: owners, approvals, waivedFor: "nobody" } }
        : { ...rule, notify: owners };
    });
}
