import { expect, test } from "vitest";
import type { PullRecord } from "../../src/forge/extras.ts";
import { writeMarker } from "../../src/model/markers.ts";
import { approvalText, withdrawalText } from "../../src/render/review-text.ts";
import { styleFor } from "../../src/render/style.ts";
import { duration, percent } from "../../src/report/outline.ts";
import { reportScreen } from "../../src/report/screen.ts";
import { ask, at, recordWith, reportOf, review } from "./records.ts";

const BOT = "usher[bot]";
const automatic = (hour: number, author = BOT) => review(author, hour, "approved", approvalText("risk", "abc"));
const ushers = { usherComment: writeMarker("comment", { tier: "low" }), usherAccount: BOT };

test.each<[string, Partial<PullRecord>, [string | null, string, number][]]>([
  [
    "each person and team that is asked",
    { requested: ["ana", "acme/web"], requestEvents: [ask("ana", 10), ask("acme/web", 20)] },
    [
      ["ana", "review", 90],
      ["acme/web", "review", 80],
    ],
  ],
  [
    "the author after an objection, though others are asked",
    { requested: ["bo"], reviews: [review("ana", 40, "changes-requested"), review("ana", 50, "commented")] },
    [["cy", "revise", 60]],
  ],
  [
    "the objector once asked again",
    {
      requested: ["Ana"],
      requestEvents: [ask("ana", 1), ask("ana", 70)],
      reviews: [review("ana", 40, "changes-requested")],
    },
    [["Ana", "review", 30]],
  ],
  ["someone whose approval was dismissed", { reviews: [review("ana", 40, "dismissed")] }, [["ana", "review", 60]]],
  [
    "the author once it is approved",
    { reviews: [review("ana", 30, "changes-requested"), review("ana", 40)] },
    [["cy", "merge", 60]],
  ],
  ["the author once usher has approved", { reviews: [automatic(5)] }, [["cy", "merge", 95]]],
  ["the author after a mere comment", { reviews: [review("ana", 40, "commented")] }, [["cy", "revise", 60]]],
  ["nobody if only a bot is asked", { requested: ["lint[bot]"] }, [[null, "ask", 100]]],
  [
    "a reviewer only since it left draft",
    { readyAt: at(90), requested: ["ana"], requestEvents: [ask("ana", 1)] },
    [["ana", "review", 10]],
  ],
])("a pull request waits on %s", (_, pull, expected) => {
  const { waiting } = reportOf([recordWith(pull)]).forge!;
  expect(waiting.map(({ who, step, hours }) => [who, step, hours])).toEqual(expected);
});

test.each<[string, PullRecord["requestEvents"], number]>([
  ["usher replaces a silent reviewer", [ask("ana", 5, BOT, "removed"), ask("bo", 5, BOT)], 0],
  ["the author asks the pick again", [ask("ana", 5)], 0],
  ["a bot asks, or is asked", [ask("bo", 5, "other[bot]"), ask("lint[bot]", 5)], 0],
  ["someone whom the author had asked first is removed", [ask("di", 5, "cy", "removed")], 0],
  ["the pick is removed", [ask("ANA", 5, "cy", "removed")], 1],
  ["a team is added", [ask("acme/web", 5)], 1],
])("picks changed by hand when %s", (_, later, changed) => {
  const pull = recordWith({ ...ushers, requestEvents: [ask("di", 0), ask("ana", 1, BOT), ...later] });
  expect(reportOf([pull]).forge?.picks).toMatchObject({ pulls: 1, changed });
});

test("the reader's own requests are not taken for usher's", () => {
  const { forge, notes } = reportOf([recordWith({ requestEvents: [{ ...ask("ana", 1, "di"), own: true }] })]);
  expect([forge?.picks, forge?.tiers, forge?.approvals]).toEqual([null, null, null]);
  expect(notes).toEqual([expect.stringContaining("cannot be told")]);
});

test("where usher runs as a person, their own reviews count and the doubt is stated", () => {
  const { reviews, forge, notes } = reportOf([
    recordWith({ reviews: [automatic(1, "di"), review("di", 9, "commented")] }),
  ]);
  expect([reviews?.people, forge?.firstReview?.median]).toEqual([[{ id: "di", reviews: 1, open: 0 }], 9]);
  expect(notes).toEqual([expect.stringMatching(/^usher writes as di\./)]);
});

test("an approval withdrawn by an objection is not one that was merged, and an unmarked one is named", () => {
  const objection = review(BOT, 2, "changes-requested", withdrawalText("it grew", "def"));
  const merged = { state: "merged", mergedAt: at(9), ...ushers } as const;
  const { forge, notes } = reportOf([
    recordWith({ ...merged, reviews: [automatic(1), objection] }),
    recordWith({ ...merged, reviews: [review(BOT, 1)] }),
  ]);
  expect(forge?.approvals).toEqual({ approved: 1, merged: 0, withdrawn: 1, traced: 0, reverted: null });
  expect(notes).toEqual([expect.stringContaining("1 approval from usher's account without its marker")]);
});

test("a wait counts in the window in which it ended", () => {
  const { forge } = reportOf([
    recordWith({ createdAt: at(-500), reviews: [review("ana", 20)] }),
    recordWith({ createdAt: at(-500), reviews: [review("ana", -400), review("bo", 20)] }),
  ]);
  expect(forge?.firstReview).toMatchObject({ count: 1, median: 520, p90: 520 });
});

test("a title cannot steer the terminal or a workflow, and no data is not zero", () => {
  const screen = reportScreen(reportOf([recordWith({ title: "\x1b[2J\n::error::x ##[error]" })]), styleFor(false, {}));
  expect(screen).toContain("#1 \\u001b[2J\\u000a::error::x # #[error]");
  expect(screen).toMatch(/^Time to merge +no data/m);
});

test("rounding hides neither the few nor the last", () => {
  expect([0, 0.001, 0.5, 0.999, 1].map(percent)).toEqual(["0%", "<1%", "50%", ">99%", "100%"]);
  expect([0.5, 0.999, 1.25, 47, 60, 2400].map(duration)).toEqual([
    "30 min",
    "1 h",
    "1.3 h",
    "47 h",
    "2.5 days",
    "100 days",
  ]);
});
