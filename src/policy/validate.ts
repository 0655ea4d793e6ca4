import type * as z from "../libraries/zod.ts";
import type { Finding } from "../model/finding.ts";
import type { DataFile, KeyPath } from "./document.ts";
import { describe } from "./scalars.ts";
import { suggest } from "./suggest.ts";

type Issue = z.core.$ZodIssue;

interface Problem {
  readonly path: KeyPath;
  readonly problem: string;
  readonly hint?: string;
  readonly unknownKey?: boolean;
}

const KINDS: Readonly<Record<string, string>> = {
  object: "a map of keys",
  record: "a map of keys",
  array: "a list",
  string: "text",
};

const wrongShape = (issue: Issue): boolean =>
  issue.path.length === 0 &&
  (issue.code === "invalid_type" ||
    (issue.code === "invalid_union" && issue.errors.every((branch) => branch.some(wrongShape))));

function explain(issue: Issue, above: KeyPath): Problem[] {
  const path = [...above, ...issue.path];
  const found = describe(issue.input);
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = issue.message.split("\0");
      return issue.keys.map((key) => ({
        path: [...path, key],
        problem: `unknown key "${key}"`,
        hint: suggest(key, known),
        unknownKey: true,
      }));
    }
    case "invalid_value":
      return [
        { path, problem: `unknown value ${found}`, hint: suggest(String(issue.input), issue.values.map(String)) },
      ];
    case "invalid_type":
      return [{ path, problem: `expected ${KINDS[issue.expected] ?? `a ${issue.expected}`}, found ${found}` }];
    case "invalid_union": {
      if (issue.message.startsWith("expected ")) return [{ path, problem: issue.message }];
      // Speak of the branch that the value's shape says was meant.
      const fitting = issue.errors.filter((branch) => !branch.some(wrongShape));
      const meant =
        fitting.find((branch) => branch.some((inner) => inner.code !== "invalid_value")) ??
        fitting[0] ??
        issue.errors.at(-1) ??
        [];
      return meant.flatMap((inner) => explain(inner, path));
    }
    case "custom":
      return [{ path, problem: issue.message, hint: issue.params?.hint }];
    default:
      return [{ path, problem: issue.message }];
  }
}

/** An unknown key's message carries the keys that its object does have, for the hint. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === "unrecognized_keys" ? Object.keys(Object(Object(issue.inst).shape)).join("\0") : undefined;
}

function showPath(path: KeyPath): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
    .join("")
    .replace(/^\./, "");
}

function drop(value: unknown, path: KeyPath): void {
  const parent = path.slice(0, -1).reduce<unknown>((above, step) => Object(above)[step], value);
  Reflect.deleteProperty(Object(parent), path.at(-1) ?? "");
}

/** zod drops this key from a map without a word, and with it whatever it was meant to say. */
function reservedKeys(value: unknown, path: KeyPath): Problem[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    key === "__proto__"
      ? [{ path: [...path, key], problem: "this word cannot be a key" }]
      : reservedKeys(item, [...path, Array.isArray(value) ? Number(key) : key]),
  );
}

export interface ValidateOptions {
  /** In our own files an unknown key is a mistake; in another tool's it may be a newer option. */
  readonly unknownKeys: "fatal" | "warning";
  report(finding: Finding): void;
}

/** Checks a file against a schema of strict objects, and reports every problem with its line. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: Pick<DataFile, "value" | "at">,
  { unknownKeys, report }: ValidateOptions,
): z.output<Schema> | undefined {
  const value = data.value ?? {};
  const result = schema.safeParse(value, { reportInput: true, error: listKnownKeys });
  const reserved = reservedKeys(value, []);
  if (result.success && reserved.length === 0) return result.data;

  const problems = reserved.length > 0 ? reserved : (result.error?.issues ?? []).flatMap((issue) => explain(issue, []));
  for (const { path, problem, hint, unknownKey } of problems) {
    const where = showPath(unknownKey ? path.slice(0, -1) : path);
    const severity = unknownKey ? unknownKeys : "fatal";
    report({ ...data.at(path), severity, problem: where ? `${where}: ${problem}` : problem, hint });
  }
  if (unknownKeys === "fatal" || !problems.every(({ unknownKey }) => unknownKey)) return undefined;
  const trimmed = structuredClone(value);
  for (const { path } of problems) drop(trimmed, path);
  return validate(schema, { value: trimmed, at: data.at }, { unknownKeys: "fatal", report });
}
