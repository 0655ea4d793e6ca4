import fc from "fast-check";
import { expect, test } from "vitest";
import { decide } from "../../src/decide/decide.ts";
import { factsAfter } from "../../src/decide/project.ts";
import { survey } from "../../src/run/survey.ts";

const PEOPLE = ["ana", "bo", "di", "eve", "cy"];
const BASE = { "pay/a.md": "0\n", "web/b.md": "0\n", "c.md": "0\n", "deploy/d.tf": "a = 0\n" };
const TEAM = ["bo", "di", "cy"];

const person = fc.constantFrom(...PEOPLE);
const push = fc
  .tuple(fc.constantFrom(...Object.keys(BASE)), fc.integer({ min: 0, max: 2 }))
  .map(([path, n]) => ({ push: { [path]: (BASE as any)[path].replace("0", n) } }));
const event = fc.oneof(
  { weight: 2, arbitrary: push },
  {
    weight: 5,
    arbitrary: fc.record({
      review: person,
      state: fc.constantFrom("approved", "approved", "approved", "changes-requested", "commented"),
    }),
  },
  { weight: 1, arbitrary: fc.record({ request: fc.constantFrom("ana", "bo", "eve", "acme/web") }) },
  {
    weight: 1,
    arbitrary: fc.oneof(
      fc.record({ unrequest: person }),
      fc.record({ dismiss: person }),
      fc.constant({ review: "usher[bot]" }),
    ),
  },
);

const policy = fc
  .record({
    turn: fc.boolean(),
    dismiss: fc.boolean(),
    teams: fc.constantFrom("whole", "members"),
    strategy: fc.constantFrom("hybrid", "random", "round-robin"),
    withdraw: fc.constantFrom("dismiss", "request-changes"),
  })
  .map(({ turn, dismiss, teams, strategy, withdraw }) =>
    JSON.stringify({
      turn,
      merge: true,
      approve: { upTo: "low", withdraw },
      labels: { risk: true, size: true },
      gate: { dismiss },
      reviewers: { teams, strategy },
      rules: [
        { when: { paths: "pay/" }, require: "ana", notify: "zed" },
        { when: { paths: "web/" }, require: { from: "acme/web", approvals: 2 } },
        {
          when: { paths: "deploy/" },
          request: { from: ["di", "eve"], count: 1 },
          assign: { from: ["ana", "bo"], count: 1 },
        },
      ],
    }),
  );

/** The gate worked out a second way, from the events alone. */
function requirementsAreMet(timeline: any[], readOnly: string): boolean {
  let files: Record<string, string> = { ...BASE };
  const saw = new Map<string, typeof files | undefined>();
  for (const step of timeline) {
    if (step.push) files = { ...files, ...step.push };
    if (step.review && step.state !== "commented") saw.set(step.review, step.state === "approved" ? files : undefined);
    if (step.dismiss) saw.set(step.dismiss, undefined);
  }
  const approvers = (logins: string[], path: string) =>
    logins.filter((login) => login !== "cy" && login !== readOnly && saw.get(login)?.[path] === files[path]).length;
  return (
    (files["pay/a.md"] === BASE["pay/a.md"] || approvers(["ana"], "pay/a.md") >= 1) &&
    (files["web/b.md"] === BASE["web/b.md"] || approvers(TEAM, "web/b.md") >= 2)
  );
}

test("on any timeline a second plan is empty, and nothing merges with an unmet requirement", async () => {
  const seen = { merged: 0, pending: 0 };
  const property = fc.asyncProperty(
    policy,
    push,
    fc.array(event, { maxLength: 12, size: "max" }),
    fc.constantFrom("none", "none", "bo"),
    fc.constantFrom("github", "gitlab"),
    async (text, first, rest, readOnly, forge) => {
      const timeline = [first, ...rest];
      const scenario = {
        forge,
        files: { ...BASE, ".github/usher.yml": text },
        teams: { "acme/web": TEAM },
        people: { [readOnly]: { access: "read" } },
        experts: ["eve", "di", "ana"],
        pull: { author: "cy", timeline },
      };
      const { policy, facts } = (await survey({ scenario, cwd: ".", env: { SLACK_WEBHOOK_URL: "set" } })).situation;
      const plan = decide(policy, facts);
      const merges = plan.actions.some(({ type }) => type === "merge");
      const met = requirementsAreMet(timeline, readOnly);

      expect(plan.gate.state).toBe(met ? "success" : "pending");
      expect(merges && !met).toBe(false);
      expect(decide(policy, factsAfter(facts, plan.actions)).actions).toEqual([]);
      for (const action of plan.actions)
        if (action.type === "comment") expect(action.body.split("\n").length).toBeLessThan(5);
      if (merges) seen.merged++;
      if (!met) seen.pending++;
    },
  );
  await fc.assert(property, { numRuns: 400 });
  expect(Math.min(seen.merged, seen.pending)).toBeGreaterThan(20);
});
