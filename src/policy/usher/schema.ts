import * as z from "../../libraries/zod.ts";
import { TIERS } from "../../model/risk.ts";
import { EXPIRIES } from "../../model/rules.ts";
import { day, flag, listOf, names, text, wholeNumber } from "../values.ts";
import { patterns, rules, skips, strategy, teamsAs } from "./rule-schema.ts";

/** A map of optional settings, which may itself be left empty. */
const settings = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial().nullable();
/** A feature that `true` switches on with its defaults, and a map with those settings. */
const feature = <Shape extends z.ZodRawShape>(shape: Shape) => z.union([z.strictObject(shape).partial(), flag]);

const person = settings({
  expertise: listOf(text).describe("Words that mark this person's files when found in a path."),
  emails: listOf(text).describe("Addresses in git history that are this person's."),
  maxLoad: wholeNumber(0),
  awayUntil: day.nullable().describe("The last day away."),
  calendar: text.describe("An iCalendar file in the repository; every event is an absence."),
});

const reviewers = settings({
  count: z.union([wholeNumber(0), z.literal("auto")]).describe("How many reviewers to make up from history."),
  max: wholeNumber(0).describe("History adds nobody beyond this many in all."),
  history: flag.describe("Learn who knows the code from git and past reviews."),
  strategy,
  strategyByBase: z.record(z.string(), strategy).describe("A strategy for each base branch; the first match wins."),
  exclude: names,
  maxLoad: wholeNumber(0).describe("Someone with this many open reviews is not picked."),
  teams: teamsAs.describe("Ask a whole team, or pick from its members."),
  ask: z.enum(["fewest", "all"]).describe("Who is asked for an unmet requirement that does not say."),
  replaceAfter: wholeNumber(1).describe("Working days of silence after which a picked reviewer is replaced."),
  massPing: wholeNumber(0).describe("Ask nobody when the changed paths call on more names than this; 0 is off."),
  calendar: text.describe("An iCalendar file in the repository whose events name who is away."),
});

const gate = settings({
  status: z.enum(["always", "with-requirements", "never"]),
  minApprovals: wholeNumber(0),
  maxApprovals: wholeNumber(0).describe("At this many approvals unmet requirements are waived; 0 is off."),
  unskippable: names,
  selfApproval: z.enum(["never", "name", "team"]),
  expires: z.enum(EXPIRIES).describe("When an approval stops counting."),
  dismiss: flag.describe("Also dismiss such approvals on the forge."),
  bypass: feature({ phrase: text.refine((phrase) => phrase.trim() !== "", "the phrase is empty"), users: names }),
  bothBranches: flag,
  approveWhenMet: flag,
  unrequestAt: wholeNumber(1),
  failCheck: flag,
});

const risk = settings({
  paths: z.record(z.string(), z.enum([...TIERS, "internal"])).describe("Raises or lowers paths; the last match wins."),
  generated: patterns,
  secondOpinion: feature({ model: text }).describe("Lets Claude raise a tier or veto an approval."),
});

const approve = z.strictObject({
  upTo: z.enum(["very-low", "low"]),
  forks: flag.default(false),
  outsiders: flag.default(false).describe("Authors without write access."),
  withdraw: z.enum(["dismiss", "request-changes"]).default("dismiss"),
});

const comment = feature({
  summary: flag,
  checklist: flag,
  allFiles: flag,
  split: flag,
  noAccess: z.enum(["never", "matched", "all"]),
  urgentLabels: listOf(text),
});

const ruleset = z.strictObject({
  name: text,
  on: listOf(z.enum(["pull", "issue"])).optional(),
  skip: skips.optional(),
  ignore: patterns.optional(),
  renames: z.enum(["both", "new"]).optional(),
  warnUnmatched: text.optional(),
  rules,
});

/** `.github/usher.yml`. The one source of its validation, its types and its JSON Schema. */
export const configSchema = z
  .strictObject({
    $schema: z.string(),
    version: z.literal(1).describe("The format's version."),
    groups: z.record(z.string(), names).nullable().describe("Names for lists of people, teams and other groups."),
    people: z.record(z.string(), person).nullable(),
    reviewers,
    rules,
    skip: skips,
    rulesets: z.array(ruleset).describe("More rules, each set with its own skips."),
    gate,
    risk,
    approve: z.union([approve, z.literal(false)]).describe("Approves harmless changes."),
    comment,
    labels: settings({ risk: flag, size: flag, fromIssues: feature({ except: listOf(text) }) }),
    turn: flag.describe("Keeps the assignees on whoever must act next."),
    merge: feature({ method: z.enum(["merge", "squash", "rebase"]), holdLabels: listOf(text) }).describe(
      "Merges when ready.",
    ),
    backport: settings({
      labelPrefix: text,
      docs: z.strictObject({ branches: listOf(text), paths: patterns.optional() }),
    }),
  })
  .partial()
  .meta({ title: "usher policy" });

export type Config = z.output<typeof configSchema>;
