import * as z from "zod";
import { isEmail, STAND_IN, toName } from "../model/names.ts";
import { suggest } from "./suggest.ts";

// Values as people write them, shared by every format that is YAML or JSON.

/** A union that fails with one plain sentence in place of one for each branch. */
const expecting = (what: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `expected ${what}, found ${describe(input)}`,
});

export function describe(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a map";
  return JSON.stringify(value).slice(0, 60);
}

export const text = z.union([z.string(), z.number(), z.boolean()], expecting("text")).transform(String);

export const flag = z
  .union(
    [z.boolean(), z.string().regex(/^(true|false|yes|no|on|off)$/i, expecting("true or false"))],
    expecting("true or false"),
  )
  .transform((value) => /^(true|yes|on)$/i.test(String(value)));

export function wholeNumber(least: number) {
  const expected = expecting(`a whole number, ${least} or more`);
  return z
    .union([z.int(expected).min(least, expected), z.string().regex(/^\s*\+?\d{1,9}(\.0+)?\s*$/, expected)], expected)
    .transform(Number)
    .refine((value) => value >= least, expected);
}

/** A list, or its one item alone. An empty value is an empty list. */
export function listOf<Item extends z.ZodType>(item: Item) {
  return z.union([z.array(item), z.null(), item]).transform((value): z.output<Item>[] => {
    if (value === null) return [];
    return Array.isArray(value) ? value : [value as z.output<Item>];
  });
}

const HANDLE = /^@{1,2}[\p{L}\p{N}_][\p{L}\p{N}_.-]*(\[bot\]|(\/[\p{L}\p{N}_.-]+)*)$/u;
const STAND_INS: readonly string[] = Object.values(STAND_IN);

/** A login, team, role, address or stand-in, with or without `@`. */
export const name = text.transform((written, context) => {
  const value = toName(written);
  if (HANDLE.test(value) || STAND_INS.includes(value) || (isEmail(value) && !/[\s,]/.test(value))) return value;
  const hint = value.startsWith("$")
    ? suggest(value, STAND_INS)
    : /[\s,]/.test(value)
      ? "write several as a list: [ana, bo]"
      : undefined;
  context.addIssue({
    code: "custom",
    message: `${describe(written)} is not a login, team or address`,
    params: { hint },
  });
  return z.NEVER;
});

export const names = listOf(name);

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** Year, month and day, unless the spelling leaves them open. */
function dateParts(written: string): readonly (string | number | undefined)[] | undefined {
  const yearFirst =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]\d\d?:\d\d.*)?$/.exec(written) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(written);
  if (yearFirst) return yearFirst.slice(1);
  const [, a, b, year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(written) ?? [];
  if (year) return Number(a) > 12 || Number(a) === Number(b) ? [year, b, a] : Number(b) > 12 ? [year, a, b] : undefined;
  const month = MONTHS.findIndex((short) => new RegExp(`\\b${short}[a-z]*\\b`, "i").test(written));
  const numbers = written.match(/\d+/g) ?? [];
  if (month < 0 || numbers.length !== 2) return undefined;
  return [numbers.find((part) => part.length === 4), month + 1, numbers.find((part) => part.length <= 2)];
}

/** A day in any spelling that is not ambiguous, as YYYY-MM-DD. */
export const day = text.transform((written, context) => {
  const iso = dateParts(written.trim())
    ?.map((part) => String(part).padStart(2, "0"))
    .join("-");
  const time = Date.parse(`${iso}T00:00:00Z`);
  if (iso && !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso)) return iso;
  const message = `${describe(written)} is not a date, or could be either of two`;
  context.addIssue({ code: "custom", message, params: { hint: "write it as YYYY-MM-DD" } });
  return z.NEVER;
});
