import { expect, test } from "vitest";
import { approve, check, pull } from "./support.ts";

const teams = { "acme/web": ["ana", "bo", "cy"] };
const request = (number: number) => ({
  USHER_ACTIONS: "request",
  USHER_REQUEST_TEAM: "web",
  USHER_NUM_TO_REQUEST: String(number),
});
const suggested = ["di", "eli"];

test.each<[string, object, object, object, object?]>([
  ["a suggestion comes first", request(1), pull([], { suggested }), { requested: { count: 1, from: suggested } }],
  ["the team comes next", request(3), pull([], { suggested: ["di"] }), { requested: ["di", "ana", "bo"] }],
  [
    "then the other suggestions",
    request(9),
    pull([], { suggested, draft: true }),
    { requested: ["ana", "bo", "di", "eli"] },
  ],
  ["those already there count", request(2), pull([{ request: "fay" }, approve("gus")]), { requested: [] }],
  [
    "the author's own remark does not count",
    request(2),
    pull([{ review: "cy", state: "commented" }]),
    { requested: ["ana", "bo"] },
  ],
  ["busy people are passed over", request(2), pull(), { requested: ["bo"] }, { people: { ana: { busy: true } } }],
  [
    "those asked are assigned in the same run",
    { ...request(2), USHER_ACTIONS: "request, assign" },
    pull(),
    { assignees: ["ana", "bo"] },
  ],
  [
    "labels come from linked issues",
    { USHER_ACTIONS: "copy-labels-linked" },
    pull([], { body: "Fixes #3" }),
    { labels: ["bug"] },
    { issues: { 3: { labels: ["bug", "meta"] } } },
  ],
  ["nothing is merged without an approval", { USHER_ACTIONS: "merge" }, pull(), { merge: false }],
])("%s", async (_, env, thePull, expected, rest = {}) => {
  await check({ env, teams, pull: thePull, expect: expected, ...rest });
});

test("merge rebases", async () => {
  const plan = await check({ env: { USHER_ACTIONS: "merge" }, pull: pull([approve("ana")]), expect: { merge: true } });
  expect(plan.actions).toEqual([expect.objectContaining({ type: "merge", method: "rebase" })]);
});
