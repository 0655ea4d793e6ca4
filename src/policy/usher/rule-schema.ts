import * as z from "../../libraries/zod.ts";
import { SIZES, TIERS } from "../../model/risk.ts";
import { type Condition, EXPIRIES, PATTERN_SYNTAXES, type PathPattern, STRATEGIES } from "../../model/rules.ts";
import { patternProblem } from "../match/index.ts";
import { flag, listOf, names, text, wholeNumber } from "../values.ts";

export function toPattern(written: string): PathPattern {
  return written.startsWith("!")
    ? { syntax: "glob", text: written.slice(1), negated: true }
    : { syntax: "glob", text: written };
}

const pattern = z
  .union([text, z.strictObject({ syntax: z.enum(PATTERN_SYNTAXES), text, negated: flag.optional() })])
  .transform((written, context): PathPattern => {
    const value = typeof written === "string" ? toPattern(written) : written;
    const message = patternProblem(value);
    if (message) context.addIssue({ code: "custom", message });
    return value;
  });

export const patterns = listOf(pattern);
export const strategy = z.enum(STRATEGIES);
export const teamsAs = z.enum(["whole", "members"]);

// An empty list would hold for nothing, and so switch a requirement off without a word.
const filled = <Item>(list: z.ZodType<Item[]>) => list.refine((items) => items.length > 0, "the list is empty");

const title = z
  .union([z.strictObject({ contains: listOf(text), matchCase: flag.default(false) }), listOf(text)])
  .transform((value) => (Array.isArray(value) ? { contains: value, matchCase: false } : value));

export const condition: z.ZodType<Condition> = z
  .strictObject({
    paths: filled(patterns).describe("Some changed path matches."),
    onlyPaths: filled(patterns).describe("Every changed path matches."),
    authors: filled(names).describe("The author is one of these people, or in one of these groups or teams."),
    labels: filled(listOf(text)).describe("Any of these labels is set."),
    exactLabels: filled(listOf(text)).describe("Any of these labels is set, with letter case counting."),
    base: filled(listOf(text)).describe("The base branch; * stands for any text."),
    head: filled(listOf(text)).describe("The head branch; * stands for any text."),
    title: title.describe("The title contains any of these."),
    size: z.enum(SIZES).describe("This size or more."),
    risk: z.enum(TIERS).describe("This tier or more."),
    netLines: z
      .strictObject({ atLeast: wholeNumber(0), except: patterns.default([]) })
      .describe("Added less deleted lines."),
    draft: flag,
    bot: flag.describe("The author is a bot."),
    fork: flag,
    member: flag.describe("The author belongs to the organisation."),
    requested: z.enum(["anyone", "person"]).describe("A review request is pending."),
    any: z.array(z.lazy(() => condition)).min(1, "the list is empty"),
    all: z.array(z.lazy(() => condition)),
    not: z.lazy(() => condition),
  })
  .partial()
  .meta({ id: "condition" });

const requirement = z.strictObject({
  from: filled(names),
  approvals: z
    .union([wholeNumber(1), z.literal("all")])
    .default(1)
    .describe("How many different people, or all of the names."),
  ask: z.enum(["fewest", "all", "nobody"]).optional().describe("Who is asked while it is unmet."),
  orOneOf: names.optional().describe("One approval from any of these meets it alone."),
  expires: z.enum(EXPIRIES).optional(),
  dismiss: flag.optional(),
  waivedFor: z
    .enum(["author", "nobody"])
    .optional()
    .describe("Waive it if the author is its only name, or if nobody could approve."),
  strict: flag.optional().describe("The gate's maxApprovals and selfApproval do not ease it."),
  strategy: strategy.optional(),
});

const draw = z.strictObject({
  from: names,
  count: wholeNumber(0).optional().describe("How many out of these; all if left out."),
  upTo: wholeNumber(0).optional().describe("Stop once the pull request has this many in all."),
  pool: text.optional().describe("Rules with the same pool draw once from all their names."),
  fallback: flag.optional().describe("Use these names only if the pool is otherwise empty."),
  strategy: strategy.optional(),
  teams: teamsAs.optional(),
  access: z.enum(["read", "write"]).optional(),
  evenIfBusy: flag.optional(),
  evenIfReviewed: flag.optional().describe("Also ask those who reviewed unasked and did not approve."),
  onlyExperts: flag.optional(),
  separate: flag.optional(),
});

const drawOrNames = z
  .union([draw, names])
  .transform((value): z.output<typeof draw> => (Array.isArray(value) ? { from: value } : value));

const EFFECTS = ["require", "request", "assign", "notify", "block", "say", "warn", "section"] as const;

const rule = z
  .strictObject({
    name: text,
    section: text.describe("Among rules of one section, only the last that matches a file applies to it."),
    when: condition,
    require: z
      .union([requirement, filled(names)])
      .transform(
        (value): z.output<typeof requirement> => (Array.isArray(value) ? { from: value, approvals: 1 } : value),
      )
      .describe("Approvals without which the gate stays shut."),
    request: drawOrNames.describe("Who is asked. Never blocks."),
    assign: drawOrNames.describe("Who is assigned."),
    notify: names.describe("Who is mentioned once. Never asked."),
    block: text.describe("Keeps the gate shut, with this reason."),
    say: text.describe("Said in the comment."),
    warn: text.describe("Said in the log."),
  })
  .partial()
  .refine((value) => EFFECTS.some((key) => value[key] !== undefined), {
    message: "the rule does nothing",
    params: { hint: "add require, request or notify" },
  })
  .refine((value) => value.section === undefined || value.when?.paths, {
    message: "a rule in a section needs when.paths",
  })
  .meta({ id: "rule" });

export type RuleConfig = z.output<typeof rule>;

export const rules = z.array(rule).nullable();
export const skips = z
  .array(z.strictObject({ when: condition, reason: text.optional() }))
  .describe("Pull requests on which nobody is asked. Replaces the default: drafts and bots.");
