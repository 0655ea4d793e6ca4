import { describe, expect, test } from "vitest";
import { decide } from "../../src/decide/decide.ts";
import { workingDaysBetween } from "../../src/decide/reviewers/silence.ts";
import { survey } from "../../src/run/survey.ts";
import { planFor } from "../support/scenario.ts";
import { edit, scenarioTests, under } from "./scenarios.ts";

const experts = ["ana", "bo", "di", "eve"];
const asks = (requested: string[] | object, policy: string, rest: object = {}) =>
  under(policy, { experts, ...rest, expect: { requested } });
const one = "reviewers: { count: 1 }\n";
const withOne = (settings: string) => `reviewers: { count: 1, ${settings} }\n`;
const event = (lines: string) =>
  `BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:1\r\n${lines.replaceAll("|", "\r\n")}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n`;

describe("how many", () => {
  const large = { timeline: [edit("notes.md", "A line.\n".repeat(600))] };
  scenarioTests({
    "a harmless change gets one reviewer": asks(["ana"], "", { timeline: [edit("README.md", "Words.\n")] }),
    "a risky change gets two": asks(["ana", "bo"], "", { timeline: [edit("src/auth/login.ts")] }),
    "a large change gets two and one suggestion to split": under("", {
      experts,
      ...large,
      expect: { requested: ["ana", "bo"], comment: ["consider splitting"] },
    }),
    "a file that the base marks as generated makes no change large": under("labels: { size: true }", {
      ...large,
      files: { ".gitattributes": "*.md linguist-generated=true\n" },
      expect: { labels: ["size: small"] },
    }),
    "someone already asked counts": asks([], one, { timeline: [edit(), { request: "zed" }] }),
    "someone who has reviewed counts": asks([], one, { timeline: [edit(), { review: "zed", state: "commented" }] }),
    "a passer-by's remark does not": asks(["ana"], one, {
      people: { zed: { access: "read" } },
      timeline: [edit(), { review: "zed", state: "commented" }],
    }),
    "an owner counts first": asks(["zed"], `${one}rules: [{ require: zed }]`),
    "requirements may need more than two": asks(
      ["x", "y", "z"],
      "rules: [{ require: x }, { require: y }, { require: z }]",
    ),
    "someone removed by hand is not asked again": asks(["bo"], one, {
      timeline: [edit(), { request: "ana" }, { unrequest: "ana" }],
    }),
    "minApprovals brings enough reviewers": asks(["ana", "bo", "di"], "gate: { minApprovals: 3 }"),
  });

  test("--force picks although people are already asked", async () => {
    const plan = await planFor(under(one, { experts, timeline: [edit(), { request: "ana" }] }), { force: true });
    expect(plan.picks.map(({ name }) => name)).toEqual(["bo"]);
  });

  test("an area that the first pick does not know brings a second, and the same area does not", async () => {
    const picksWith = async (areas: string[][]) => {
      const scenario = under("", { experts: experts.slice(0, 3), timeline: [edit("README.md", "Words.\n")] });
      const { policy, facts } = (await survey({ scenario, cwd: ".", env: {} })).situation;
      return decide(policy, {
        ...facts,
        experts: facts.experts.map((expert, index) => ({ ...expert, areas: areas[index]! })),
      }).picks.map(({ name }) => name);
    };
    expect(await picksWith([["web/"], ["web/"], ["db/"]])).toEqual(["ana", "di"]);
    expect(await picksWith([["web/", "db/"], ["web/"], ["db/"]])).toEqual(["ana"]);
  });
});

describe("who is passed over", () => {
  const calendar = (lines: string) => ({ files: { "away.ics": event(lines) } });
  const own = `${one}people: { ana: { calendar: away.ics } }`;
  scenarioTests({
    "the author": asks(["bo"], one, { pull: { author: "Ana" } }),
    "a bot": asks(["bo"], one, { experts: ["helper[bot]", "bo"] }),
    "someone without write access": asks(["bo"], one, { people: { ana: { access: "read" } } }),
    "someone excluded, also through a team": asks(["di"], withOne("exclude: [ana, acme/ops]"), {
      teams: { "acme/ops": ["bo"] },
    }),
    "someone marked busy": asks(["bo"], one, { people: { ana: { busy: true } } }),
    "someone at their own load limit": asks(["bo"], `${one}people: { ana: { maxLoad: 1 } }`, {
      people: { ana: { openReviews: 1 } },
    }),
    "someone on their last day away": asks(["bo"], `${one}people: { ana: { awayUntil: 2026-06-01 } }`),
    "not someone who is back": asks(["ana"], `${one}people: { ana: { awayUntil: 2026-05-31 } }`),
    "someone whose calendar has an event today": asks(
      ["bo"],
      own,
      calendar("DTSTART;VALUE=DATE:20260530|DTEND;VALUE=DATE:20260602"),
    ),
    "not after the event's last day": asks(
      ["ana"],
      own,
      calendar("DTSTART;VALUE=DATE:20260530|DTEND;VALUE=DATE:20260601"),
    ),
    "someone who is away every Monday": asks(["bo"], own, calendar("DTSTART;VALUE=DATE:20260105|RRULE:FREQ=WEEKLY")),
    "not on a Monday that is excepted": asks(
      ["ana"],
      own,
      calendar("DTSTART;VALUE=DATE:20260105|RRULE:FREQ=WEEKLY|EXDATE;VALUE=DATE:20260601"),
    ),
    "not for a cancelled event": asks(["ana"], own, calendar("DTSTART;VALUE=DATE:20260601|STATUS:CANCELLED")),
    "someone whom the team's calendar names": asks(
      ["bo"],
      withOne("calendar: away.ics"),
      calendar("DTSTART:20260601T080000Z|DTEND:20260601T180000Z|SUMMARY:Holiday: @Ana"),
    ),
    "a busy owner while another is free": asks(["bo"], `${one}rules: [{ require: [ana, bo] }]`, {
      people: { ana: { busy: true } },
    }),
    "never the only owner, however busy": asks(
      ["ana"],
      `${one}people: { ana: { awayUntil: 2027-01-01 } }\nrules: [{ require: ana }]`,
    ),
  });

  test("if nobody is left, the plan says why", async () => {
    const plan = await planFor(
      under(withOne("maxLoad: 2"), { experts: ["ana", "bo"], people: { ana: { busy: true }, bo: { openReviews: 2 } } }),
    );
    expect(plan.notes).toEqual([
      "Nobody is left to ask from history: ana is marked busy; bo is at the load limit with 2 open reviews.",
    ]);
  });

  test.each([
    [{}, "away.ics: the policy names this calendar, and there is no such file"],
    [{ "away.ics": "holidays\n" }, "away.ics: this is not an iCalendar file"],
  ])("a calendar that cannot be read is an error", async (files, message) => {
    await expect(planFor(under(own, { files }))).rejects.toThrow(message);
  });
});

describe("strategies", () => {
  const loaded = {
    people: { ana: { openReviews: 4 }, bo: { openReviews: 1 }, di: { openReviews: 1 }, eve: { openReviews: 0 } },
  };
  const rotated = {
    people: {
      ana: { lastAsked: "2026-05-30" },
      bo: { lastAsked: "2026-05-20" },
      di: { lastAsked: "2026-05-10" },
      eve: { lastAsked: "2026-05-25" },
    },
  };
  scenarioTests({
    "hybrid keeps the expert under a light load": asks(["ana"], one, { people: { ana: { openReviews: 1 } } }),
    "hybrid passes on from a heavy one": asks(["bo"], one, loaded),
    "expertise-first does not": asks(["ana"], withOne("strategy: expertise-first"), loaded),
    "least-loaded takes the idlest": asks(["eve"], withOne("strategy: least-loaded"), loaded),
    "round-robin takes whoever was asked longest ago": asks(["di"], withOne("strategy: round-robin"), rotated),
    "a rule has its own strategy": asks(
      ["di"],
      `${one}rules: [{ request: { from: [ana, bo, di], count: 1, strategy: round-robin } }]`,
      rotated,
    ),
    "so has a base branch": asks(["eve"], withOne("strategyByBase: { 'release/*': least-loaded }"), {
      ...loaded,
      pull: { base: "release/2.1" },
    }),
    "declared expertise puts someone forward": asks(["zed"], `${one}people: { zed: { expertise: src } }`),
    "so does the forge's suggestion": asks(["zed"], one, { experts: [], pull: { suggested: ["zed"] } }),
  });

  test("random agrees with itself, and differs between pull requests", async () => {
    const pick = async (number: number) =>
      (await planFor(under(withOne("strategy: random"), { experts, pull: { number } }))).picks[0]!.name;
    const picks = await Promise.all(Array.from({ length: 24 }, (_, index) => pick(index + 1)));
    expect(new Set(picks)).toEqual(new Set(experts));
    expect(await pick(5)).toBe(picks[4]);
  });
});

describe("owners and teams", () => {
  const teams = { "acme/web": ["bo", "di", "cy"] };
  const many = (count: number) => ({
    policy: `rules: [${Array.from({ length: count }, (_, index) => `{ when: { paths: d${index}/ }, require: p${index} }`)}]`,
    timeline: [
      { push: Object.fromEntries(Array.from({ length: count }, (_, index) => [`d${index}/a.md`, `${index}\n`])) },
    ],
  });
  scenarioTests({
    "one person who covers two requirements is asked alone": asks(
      ["di"],
      `${one}rules: [{ require: [ana, di] }, { require: [bo, di] }]`,
    ),
    "a team is asked whole": asks(["acme/web"], `${one}rules: [{ require: acme/web }]`, { teams }),
    "not when one of its members is already asked": asks([], `${one}rules: [{ require: acme/web }]`, {
      teams,
      timeline: [edit(), { request: "di" }],
    }),
    "teams: members picks one out of it": asks(["bo"], `${withOne("teams: members")}rules: [{ require: acme/web }]`, {
      teams,
    }),
    "also for a plain request": asks(["bo"], `${withOne("teams: members")}rules: [{ request: acme/web }]`, { teams }),
    "an unreadable team is asked whole even so": asks(
      ["acme/web"],
      `${withOne("teams: members")}rules: [{ require: acme/web }]`,
      { teams: { "acme/web": "unreadable" } },
    ),
    "GitLab asks members, as many as are needed": asks(
      ["bo", "di"],
      `${one}rules: [{ require: { from: acme/web, approvals: 2 } }]`,
      { teams, forge: "gitlab" },
    ),
    "a top-up takes a suggestion and then free members": asks(
      ["zed", "di"],
      "reviewers: { count: 0 }\nrules:\n- request: { from: $suggested, count: 1, upTo: 3 }\n- request: { from: acme/web, teams: members, upTo: 3 }",
      {
        teams,
        people: { bo: { busy: true } },
        pull: { suggested: ["zed"] },
        timeline: [edit(), { request: "eve" }],
      },
    ),
    "a wrong base pings nobody, and the gate stays shut": under(many(11).policy, {
      timeline: many(11).timeline,
      expect: { requested: [], gate: "pending", comment: ["check the base branch"] },
    }),
    "ten owners are still asked": under(many(10).policy, {
      timeline: many(10).timeline,
      expect: { requested: Array.from({ length: 10 }, (_, index) => `p${index}`) },
    }),
  });
});

describe("silence", () => {
  const replacing = withOne("replaceAfter: 2");
  const askedAt = (at: string, by = "usher[bot]") => [
    { ...edit(), at: "2026-05-01" },
    { request: "ana", by, at },
  ];
  const changes = async (policy: string, timeline: object[]) =>
    (await planFor(under(policy, { experts, timeline }))).actions.filter(({ type }) => type.endsWith("request-review"));

  test("a silent reviewer is replaced", async () => {
    expect(await changes(replacing, askedAt("2026-05-28T11:00:00Z"))).toEqual([
      { type: "unrequest-review", reviewers: ["ana"] },
      { type: "request-review", reviewers: ["bo"] },
    ]);
  });

  test.each([
    ["the weekend does not count", replacing, askedAt("2026-05-29T11:00:00Z")],
    ["a person's choice stands", replacing, askedAt("2026-05-04T11:00:00Z", "cy")],
    ["the only owner stays", `${replacing}rules: [{ require: ana }]`, askedAt("2026-05-04T11:00:00Z")],
    ["it is off by default", one, askedAt("2026-05-04T11:00:00Z")],
  ])("%s", async (_, policy, timeline) => {
    expect(await changes(policy, timeline)).toEqual([]);
  });

  test("Friday noon to Monday noon is one working day", () => {
    expect(workingDaysBetween("2026-05-29T12:00:00Z", "2026-06-01T12:00:00Z")).toBe(1);
  });
});

describe("the fewest owners", () => {
  const owning = (owners: string[], requested: string[]) =>
    under("reviewers: { count: 0 }", {
      files: { CODEOWNERS: owners.map((names, index) => `f${index} ${names}\n`).join("") },
      timeline: owners.map((_, index) => edit(`f${index}`)),
      expect: { requested },
    });
  scenarioTests({
    "sole owners may leave nothing for the widest": owning(["@ana @bo", "@ana @di", "@bo", "@di"], ["bo", "di"]),
    "a first pick whom later ones make needless is dropped": owning(
      ["@ana @bo @u", "@ana @bo @v", "@ana @di @w", "@ana @di @x", "@bo @y", "@di @z"],
      ["bo", "di"],
    ),
  });
});

scenarioTests({
  "a request for a bot does not stand in for a person": under("reviewers: { count: 1 }", {
    experts: ["ana"],
    timeline: [edit(), { request: "copilot[bot]" }],
    expect: { requested: ["ana"] },
  }),
  "owners come first on a draft that usher serves": under("skip: []\nreviewers: { count: 1 }", {
    files: { CODEOWNERS: "* @bo\n" },
    experts: ["ana"],
    pull: { draft: true },
    expect: { requested: ["bo"] },
  }),
  "the comment claims no request that was never made": under("reviewers: { count: 1 }", {
    timeline: [edit(), { review: "ana" }],
    expect: { comment: ["Reviewed by `ana`."] },
  }),
});
