import { describe, expect, test } from "vitest";
import { namedChange } from "../../src/model/change.ts";
import { idsOf, pastOf, type Step, times } from "./past.ts";

const PAY = "src/pay/refund.ts";
const UI = "src/ui/button.ts";
const wide = (count: number) => [PAY, ...Array.from({ length: count }, (_, at) => `src/pay/file${at}.ts`)];

describe("the first pick", () => {
  const cases: { name: string; steps: Step[]; paths?: string[]; author?: string; first: string }[] = [
    {
      name: "is the file's only author, though someone else committed last",
      steps: [
        { by: "ana", files: [PAY] },
        { by: "bo", files: [UI] },
      ],
      first: "ana",
    },
    {
      name: "knows the code, though someone else is ten times as active elsewhere",
      steps: [...times(3, { by: "ana", files: [PAY] }), ...times(30, { by: "bo", files: [UI] })],
      first: "ana",
    },
    {
      name: "knows the code, though someone else was busy elsewhere this very hour",
      steps: [
        ...times(3, { by: "ana", files: [PAY], days: 0.01 }),
        ...times(9, { by: "bo", files: ["docs/a.md"], days: 0.01 }),
      ],
      first: "ana",
    },
    {
      name: "has done most of the work on the file, and not just the last edit",
      steps: [...times(8, { by: "ana", files: [PAY] }), { by: "bo", files: [PAY] }],
      first: "ana",
    },
    {
      name: "knows the folder of a new file",
      steps: times(5, () => [
        { by: "ana", files: [PAY] },
        { by: "bo", files: [UI] },
      ]),
      paths: ["src/pay/new.ts"],
      first: "ana",
    },
    {
      name: "is the folder's usual reviewer",
      steps: times(12, (at) => [
        { by: `dev${at % 4}`, files: [PAY], reviewers: ["ana"] },
        { by: `dev${at % 4}`, files: [UI], reviewers: ["bo"] },
      ]),
      first: "ana",
    },
    {
      name: "is this author's usual reviewer, between two who know the code alike",
      steps: times(8, () => [
        { by: "cy", files: [PAY], reviewers: ["ana"] },
        { by: "di", files: [PAY], reviewers: ["bo"] },
      ]),
      author: "cy",
      first: "ana",
    },
    {
      name: "knew the file under its earlier names",
      steps: [
        ...times(6, { by: "ana", files: ["old/money.ts"] }),
        { by: "cy", move: ["old/money.ts", "mid/cash.ts"] },
        { by: "cy", move: ["mid/cash.ts", PAY] },
        ...times(6, { by: "bo", files: [UI] }),
      ],
      first: "ana",
    },
    {
      name: "knew a file that was edited as it moved",
      steps: [
        ...times(6, { by: "ana", files: ["old/refund.ts"] }),
        { by: "cy", files: { "old/refund.ts": null, [PAY]: "other\n" } },
        ...times(6, { by: "bo", files: [UI] }),
      ],
      author: "cy",
      first: "ana",
    },
    {
      name: "is not whoever swept through the whole folder",
      steps: [{ by: "ana", files: [PAY] }, ...times(4, { by: "bo", files: wide(60) }), { by: "bo", files: [UI] }],
      first: "ana",
    },
    {
      name: "may be a co-author",
      steps: [
        ...times(4, { by: "cy", files: [PAY], message: "Pay\n\nCo-authored-by: Ana <ana@users.noreply.github.com>" }),
        ...times(4, { by: "bo", files: [UI] }),
      ],
      author: "cy",
      first: "ana",
    },
    {
      name: "may be whoever merges the folder's branches",
      steps: [
        { by: "cy", files: ["README"] },
        ...times(10, (at) => {
          const [path, merger] = at % 2 ? [UI, "bo"] : [PAY, "ana"];
          const work = { by: "cy", files: [path], branch: `topic${at}` };
          return [{ ...work, from: "main" }, work, { by: merger, merge: work.branch }];
        }),
      ],
      author: "cy",
      first: "ana",
    },
    {
      name: "is still around",
      steps: [...times(20, { by: "bo", files: [PAY] }), { by: "ana", files: [UI], days: 500 }],
      first: "ana",
    },
  ];
  test.each(cases)("$name", async ({ steps, paths = [PAY], author = "newcomer", first }) => {
    expect((await pastOf(steps).rank(paths, { author: [author] }))[0]?.id).toBe(first);
  });
});

test("a commit that blame ignores shows no knowledge", async () => {
  const steps = [{ by: "ana", files: [PAY] }, ...times(3, { by: "bo", files: [PAY] })];
  const { ids } = pastOf(steps);
  const list = `# formatting\n${ids.slice(1).join("\n")}\n`;
  const past = pastOf([...steps, { by: "ana", files: { ".git-blame-ignore-revs": list } }]);
  expect(idsOf(await past.rank([PAY], { base: ids.at(-1) }))).toEqual(["bo", "ana"]);
  expect(idsOf(await past.rank([PAY]))).toEqual(["ana"]);
});

test("reasons count what the log shows", async () => {
  const past = pastOf([
    ...times(3, { by: "bo", files: ["src/pay/tax.ts"], reviewers: ["di"] }),
    ...times(9, { by: "cy", files: ["src/pay/tax.ts"], reviewers: ["ana"] }),
    { by: "ed", files: ["README"] },
  ]);
  const reasons = async (paths: string[]) =>
    Object.fromEntries((await past.rank(paths, { author: ["cy"] })).map(({ id, reasons }) => [id, reasons]));
  expect(await reasons([PAY])).toEqual({
    ana: ["reviewed 9 of the last 9 changes by this author", "reviewed 9 of the last 12 changes in src/pay/"],
    bo: ["wrote 3 of the last 12 changes in src/pay/"],
    di: ["reviewed 3 of the last 12 changes in src/pay/"],
    ed: ["wrote 1 of the last 13 changes in the repository"],
  });
  expect((await reasons([PAY, "src/pay/tax.ts"])).bo).toEqual([
    "wrote 3 of the last 12 changes to these files",
    "edited 1 of these 2 files in the last 30 days",
  ]);
});

test("a file does not inherit the past of another that once had its name", async () => {
  const past = pastOf([
    { by: "bo", files: [PAY] },
    { by: "bo", files: { [PAY]: null } },
    { by: "ana", files: ["new/pay.ts"] },
    { by: "cy", move: ["new/pay.ts", PAY] },
  ]);
  expect((await past.rank([PAY])).find(({ id }) => id === "ana")?.reasons).toContain(
    "wrote the only change to this file",
  );
});

test("years after the last commit nobody counts as gone or as lately active", async () => {
  const past = pastOf([{ by: "bo", files: [PAY] }, ...times(3, { by: "ana", files: [PAY], days: 200 })]);
  const experts = await (await past.learn()).rank({
    change: namedChange([PAY]),
    author: ["cy"],
    now: "2031-01-01T00:00:00Z",
  });
  expect(experts.map(({ id, gone, reasons }) => [id, gone, reasons])).toEqual([
    ["ana", false, ["wrote 3 of the last 4 changes to this file"]],
    ["bo", true, ["wrote 1 of the last 4 changes to this file"]],
  ]);
});

test("everyone in a small history is ranked, best first, with a score from 0 to 1 and a reason", async () => {
  const experts = await pastOf(times(30, (at) => ({ by: `dev${at}`, files: [`part${at}/a.ts`] }))).rank([PAY]);
  const scores = experts.map(({ score }) => score);
  expect(scores).toHaveLength(30);
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  expect(experts.filter(({ score, reasons }) => !(score > 0 && score <= 1 && reasons.length > 0))).toEqual([]);
});

describe("areas", () => {
  const past = pastOf(
    times(4, () => [
      { by: "ana", files: [PAY] },
      { by: "bo", files: [UI] },
      { by: "cy", files: ["src/pay/cards/visa.ts", "test/pay.test.ts", "docs/pay.md", "package.json"] },
    ]),
  );
  test.each([
    ["two parts of the code are two", [PAY, UI], { ana: ["src/pay/"], bo: ["src/ui/"], cy: ["src/pay/"] }],
    ["a subfolder is none of its own", [PAY, "src/pay/cards/visa.ts"], { ana: [], bo: [], cy: [] }],
    [
      "tests, docs and root files go along",
      [UI, "test/pay.test.ts", "docs/pay.md", "package.json"],
      { ana: [], bo: [], cy: [] },
    ],
    ["one stray file among many is none", [...wide(9), UI], { ana: [], bo: [], cy: [] }],
  ])("%s", async (_, paths, expected) => {
    expect(Object.fromEntries((await past.rank(paths)).map(({ id, areas }) => [id, areas]))).toEqual(expected);
  });
});
