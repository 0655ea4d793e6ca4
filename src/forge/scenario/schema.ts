import * as z from "../../libraries/zod.ts";
import { bare } from "../../model/names.ts";
import { TIERS } from "../../model/risk.ts";
import { flag, listOf, text, wholeNumber } from "../../policy/values.ts";

const login = text.transform((value) => bare(value.trim()));
const logins = listOf(login);
const moment = text.transform((value, context) => {
  // Without a zone, Date would take this machine's.
  const time = Date.parse(/^\d{4}-\d\d-\d\d[T ][\d:.]+$/.test(value) ? `${value}Z` : value);
  if (/^\d{4}-/.test(value) && !Number.isNaN(time)) return new Date(time).toISOString();
  context.addIssue({
    code: "custom",
    message: `"${value}" is not a time`,
    params: { hint: "write it as 2026-06-01T12:00:00Z" },
  });
  return z.NEVER;
});
const edits = z.record(z.string(), text.nullable());

const EVENTS = [
  "push",
  "rename",
  "rebase",
  "request",
  "unrequest",
  "review",
  "dismiss",
  "comment",
  "label",
  "unlabel",
] as const;

const event = z
  .strictObject({
    push: edits,
    rename: z.record(z.string(), text),
    rebase: edits,
    request: login,
    unrequest: login,
    review: login,
    dismiss: login,
    comment: text,
    label: text,
    unlabel: text,
    state: z.enum(["approved", "changes-requested", "commented"]),
    body: text,
    by: login,
    asCodeOwner: flag,
    at: moment,
  })
  .partial()
  .refine((value) => EVENTS.filter((key) => value[key] !== undefined).length === 1, {
    message: `an event is exactly one of ${EVENTS.join(", ")}`,
  });

const thread = {
  number: wholeNumber(1).default(7),
  author: login,
  title: text.default(""),
  body: text.default(""),
  state: z.enum(["open", "closed", "merged"]).default("open"),
  labels: listOf(text).default([]),
  assignees: logins.default([]),
};

const pull = z.strictObject({
  ...thread,
  base: text.default("main"),
  head: text.default("change"),
  draft: flag.default(false),
  fork: flag.default(false),
  suggested: logins.default([]),
  checks: z.enum(["passing", "pending", "failing"]).default("passing"),
  commits: listOf(text).default([]),
  timeline: z.array(event).default([]),
});

const person = z.strictObject({
  access: z.enum(["none", "read", "write", "admin"]).default("write"),
  busy: flag.default(false),
  openReviews: wholeNumber(0).default(0),
  lastAsked: moment.optional(),
  emails: listOf(text).default([]),
  member: flag.optional(),
});

const group = z.union([z.strictObject({ count: wholeNumber(0), from: logins }), logins]);

const expectation = z
  .strictObject({
    skipped: flag,
    requested: group,
    assignees: group,
    dismissed: logins,
    gate: z.enum(["success", "pending"]),
    risk: z.union([z.strictObject({ min: z.enum(TIERS), max: z.enum(TIERS) }).partial(), z.enum(TIERS)]),
    approve: flag,
    withdraw: flag,
    merge: flag,
    labels: listOf(text),
    comment: listOf(text),
  })
  .partial();

export const scenarioSchema = z
  .strictObject({
    name: text.optional(),
    basis: text.optional(),
    now: moment.default("2026-06-01T12:00:00.000Z"),
    forge: z.enum(["github", "gitlab"]).optional(),
    repository: text.optional(),
    env: z.record(z.string(), text).default({}),
    files: z.record(z.string(), text).default({}),
    teams: z.record(z.string(), z.union([z.literal("unreadable"), logins])).default({}),
    people: z.record(z.string(), person).default({}),
    experts: logins.default([]),
    issues: z
      .record(
        z.string(),
        z.strictObject({ labels: listOf(text).default([]), state: z.enum(["open", "closed"]).default("open") }),
      )
      .default({}),
    pulls: z.record(z.string(), z.strictObject({ reviewers: logins })).default({}),
    pull: pull.optional(),
    issue: z.strictObject(thread).optional(),
    expect: expectation.optional(),
  })
  .refine((value) => (value.pull === undefined) !== (value.issue === undefined), {
    message: "a scenario has either a pull or an issue",
  });

export type Scenario = z.output<typeof scenarioSchema>;
export type ScenarioPull = z.output<typeof pull>;
export type ScenarioEvent = z.output<typeof event>;
export type Expectation = z.output<typeof expectation>;
