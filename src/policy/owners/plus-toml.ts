import { parse, TomlError } from "smol-toml";
import { messageOf } from "../../model/errors.ts";
import type { Origin } from "../../model/finding.ts";
import { suggest } from "../suggest.ts";
import { decodeText } from "../text.ts";
import { quoted, type Report } from "./lines.ts";

const MAX_BYTES = 1_000_000;
const MAX_DEPTH = 64;

const KEYS = {
  min_reviews: "count",
  max_reviews: "count",
  unskippable_reviewers: "list",
  ignore: "list",
  high_priority_labels: "list",
  detailed_reviewers: "flag",
  disable_smart_dismissal: "flag",
  require_both_branch_reviewers: "flag",
  suppress_unowned_warning: "flag",
  allow_self_approval: "flag",
  self_approval_via_teams: "flag",
  disable_review_status_comments: "flag",
  "enforcement.approval": "flag",
  "enforcement.fail_check": "flag",
  "admin_bypass.enabled": "flag",
  "admin_bypass.allowed_users": "list",
} as const;
const TABLES = ["enforcement", "admin_bypass"];

type Key = keyof typeof KEYS;
type Kinds = { count: number; flag: boolean; list: readonly string[] };
export type PlusValues = { readonly [Name in Key]?: Kinds[(typeof KEYS)[Name]] };

/** Without one of these the gate would be looser than was meant. Every other key's default is its strict end. */
const TIGHTENING: readonly Key[] = ["min_reviews", "unskippable_reviewers", "require_both_branch_reviewers"];

const KINDS: Readonly<Record<keyof Kinds, { wanted: string; fits(value: unknown): boolean }>> = {
  count: { wanted: "a whole number, 0 or more", fits: (value) => Number.isInteger(value) && Number(value) >= 0 },
  flag: { wanted: "true or false", fits: (value) => typeof value === "boolean" },
  list: {
    wanted: 'a list such as ["a", "b"]',
    fits: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  },
};

export interface PlusToml {
  readonly values: PlusValues;
  /** Where something stands that cannot be read and may have asked for more. */
  readonly doubt?: Origin;
  at(key: string): Origin;
}

const isKey = (key: string): key is Key => Object.hasOwn(KEYS, key);
const lastPart = (key: string): string => key.slice(key.lastIndexOf(".") + 1);
const isTable = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parseToml(text: string, file: string, report: Report): object | undefined {
  try {
    return parse(text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    const cause = messageOf(error).replace(/^Invalid TOML document: |\n.*/gs, "");
    const line = error instanceof TomlError ? error.line : undefined;
    const hint = "the gate stays shut until it is mended; Codeowners Plus would go on with its defaults";
    report({ file, line, severity: "error", problem: `the file is not valid TOML: ${cause}`, hint });
    return undefined;
  }
}

function keyLines(text: string): Map<string | undefined, number> {
  const keyOn = (line: string): string | undefined => /^[\s["']*([\w.-]+)/.exec(line)?.[1]?.toLowerCase();
  return new Map(
    text
      .split("\n")
      .map((line, index) => [lastPart(keyOn(line) ?? ""), index + 1] as const)
      .reverse(),
  );
}

function unknownKeyHint(key: string): string | undefined {
  const home = Object.keys(KEYS).find((known) => lastPart(known) === lastPart(key));
  if (!home) return suggest(key.slice(0, 80), Object.keys(KEYS));
  return home.includes(".") ? `it belongs under [${home.split(".")[0]}]` : "it belongs above the first [table]";
}

export function readPlusToml(bytes: Uint8Array | undefined, file: string, report: Report): PlusToml {
  const text = (bytes && decodeText(bytes, { file, maxBytes: MAX_BYTES, report })) ?? "";
  const lines = keyLines(text);
  const at = (key: string): Origin => ({ file, line: lines.get(lastPart(key)) });
  const document = parseToml(text, file, report);
  if (!document) return { values: {}, doubt: { file }, at };

  const entries = Object.entries(document).flatMap(([key, value]): [string, unknown][] =>
    TABLES.includes(key.toLowerCase()) && isTable(value)
      ? Object.entries(value).map(([inner, item]) => [`${key}.${inner}`, item])
      : [[key, value]],
  );
  const values: Partial<Record<Key, unknown>> = {};
  let doubt: Origin | undefined;
  for (const [written, value] of entries) {
    // Go's decoder, which Codeowners Plus uses, takes keys in any letter case.
    const key = written.toLowerCase();
    if (TABLES.includes(key)) {
      report({
        ...at(key),
        severity: "error",
        problem: `${key} must be a table`,
        hint: `write [${key}] above its keys`,
      });
    } else if (!isKey(key)) {
      report({ ...at(key), severity: "warning", problem: `unknown key ${quoted(written)}`, hint: unknownKeyHint(key) });
    } else if (KINDS[KEYS[key]].fits(value)) values[key] = value;
    else {
      const tightens = TIGHTENING.includes(key);
      if (tightens) doubt ??= at(key);
      const hint = tightens ? "the gate stays shut until it is mended" : "its default is used";
      report({ ...at(key), severity: "error", problem: `${key} must be ${KINDS[KEYS[key]].wanted}`, hint });
    }
  }
  return { values: values as PlusValues, doubt, at };
}
