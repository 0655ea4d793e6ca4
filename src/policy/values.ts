import * as z from "../libraries/zod.ts";
import { STAND_IN, toName } from "../model/names.ts";
import { describe, FLAG, parseDay, parseFlag, parseName, WHOLE_NUMBER } from "./scalars.ts";
import { suggest } from "./suggest.ts";

// Values as people write them, shared by every format that is YAML or JSON.

/** A union that fails with one plain sentence in place of one for each branch. */
const expecting = (what: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `expected ${what}, found ${describe(input)}`,
});

export const text = z.union([z.string(), z.number(), z.boolean()], expecting("text")).transform(String);

export const flag = z
  .union([z.boolean(), z.string().regex(FLAG, expecting("true or false"))], expecting("true or false"))
  .transform((value) => parseFlag(String(value)) === true);

export function wholeNumber(least: number) {
  const expected = expecting(`a whole number, ${least} or more`);
  return z
    .union([z.int(expected).min(least, expected), z.string().regex(WHOLE_NUMBER, expected)], expected)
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

const STAND_INS: readonly string[] = Object.values(STAND_IN);

/** A login, team, role, address or stand-in, with or without `@`. */
export const name = text.transform((written, context) => {
  const value = toName(written);
  if (parseName(written) || STAND_INS.includes(value)) return value;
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

export const day = text.transform((written, context) => {
  const iso = parseDay(written);
  if (iso) return iso;
  const message = `${describe(written)} is not a date, or could be either of two`;
  context.addIssue({ code: "custom", message, params: { hint: "write it as YYYY-MM-DD" } });
  return z.NEVER;
});
