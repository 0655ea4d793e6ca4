import { distinctNames, type Name } from "../../model/names.ts";
import type { PathPattern, Rule } from "../../model/rules.ts";
import { expandedLength } from "../match/index.ts";
import {
  checkPattern,
  isAddress,
  isGitHubOwner,
  type Line,
  linesOf,
  ownerHint,
  quoted,
  type Report,
  reportMentions,
  wordsOf,
} from "./lines.ts";

export interface PlusFile {
  readonly file: string;
  readonly text: string;
}

/** From weakest to strongest, for primary rules. */
const RANK = { fallback: 0, globstar: 1, wildcard: 2, exact: 3 } as const;

/** For all patterns together, with folders and braces written out. Each alone has a limit, but many could fill memory. */
const MAX_EXPANDED_LENGTH = 10_000_000;

interface Ranked {
  readonly rule: Rule;
  readonly rank: number;
  readonly depth: number;
}

/** A doublestar pattern for exactly this text. */
export const literally = (text: string): string => text.replace(/[\\*?[\]{}]/g, "\\$&");

function rankOf(glob: string): number {
  if (glob === "*") return RANK.fallback;
  if (glob.includes("**/") || glob.includes("/**")) return RANK.globstar;
  return glob.includes("*") ? RANK.wildcard : RANK.exact;
}

function readOwners(words: readonly string[], { origin }: Line, report: Report): Name[] {
  const hash = words.findIndex((word) => word.startsWith("#"));
  const owners = distinctNames(words.filter(isGitHubOwner));
  const malformed = (hash < 0 ? words : words.slice(0, hash)).find((word) => !isGitHubOwner(word));
  if (malformed !== undefined) {
    const fault = `${quoted(malformed)} is not an owner`;
    const problem = owners.length > 0 ? `${fault}, and is left out` : `the line is skipped: ${fault}`;
    report({ ...origin, severity: "error", problem, hint: ownerHint(malformed) });
  } else if (owners.length === 0) {
    const hint = "such a line clears nothing; to need nobody, list the path under ignore in codeowners.toml";
    report({ ...origin, severity: "error", problem: "the line is skipped: it names no owner", hint });
  } else if (hash >= 0) {
    const problem = "Codeowners Plus takes every word of this comment for an owner; usher takes only mentions";
    report({ ...origin, severity: "note", problem });
  }
  if (hash >= 0) reportMentions(words.slice(hash).filter(isGitHubOwner), origin, report);
  if (owners.some(isAddress)) {
    const problem = "Codeowners Plus cannot use an e-mail address; usher looks up whose it is";
    report({ ...origin, severity: "note", problem });
  }
  return owners;
}

function readLine(line: Line, folder: string, report: Report): Omit<Ranked, "depth"> | undefined {
  const { text, origin } = line;
  const [prefix = ""] = /^&?\??/.exec(text) ?? [];
  const [written = "", ...words] = wordsOf(text.slice(prefix.length));
  const from = readOwners(words, line, report);
  if (from.length === 0) return undefined;

  const glob = written.replace(/^\//, "").replace(/\/$/, "/**");
  // `folder/**` would also take in a file that has the folder's name.
  const below = ["*", "**", "**/**"].includes(glob) ? "**/*" : glob;
  const pattern: PathPattern = { syntax: "doublestar", text: below && literally(folder) + below };
  if (!checkPattern(pattern, origin, report)) return undefined;

  const scope = { origin, paths: [pattern] };
  const require = { from, approvals: 1, ask: "all", waivedFor: "author" } as const;
  const effect = prefix === "" ? { section: "", require } : prefix === "?" ? { notify: from } : { require };
  return { rule: { ...scope, ...effect }, rank: rankOf(glob) };
}

/** Primary rules make one section, weakest first: fallbacks, then farther files, lower ranks and earlier lines. */
export function plusRules(files: readonly PlusFile[], report: Report): Rule[] {
  const all: Ranked[] = [];
  let length = 0;
  for (const { file, text } of files) {
    const folder = file.slice(0, file.lastIndexOf("/") + 1);
    const depth = folder.split("/").length;
    for (const line of linesOf(text, file)) {
      const read = readLine(line, folder, report);
      if (!read) continue;
      all.push({ ...read, depth });
      for (const pattern of read.rule.paths ?? []) length += expandedLength(pattern);
      if (length > MAX_EXPANDED_LENGTH) {
        const problem = "the patterns up to here expand to more than ten million characters";
        report({ ...line.origin, severity: "fatal", problem });
        return [];
      }
    }
  }
  const specific = ({ rank }: Ranked): number => Number(rank !== RANK.fallback);
  const primary = all
    .filter(({ rule }) => rule.section !== undefined)
    .sort((a, b) => specific(a) - specific(b) || a.depth - b.depth || a.rank - b.rank);
  return [...primary, ...all.filter(({ rule }) => rule.section === undefined)].map(({ rule }) => rule);
}
