import { expect, test } from "vitest";
import { Git } from "../../src/git/git.ts";
import { GitRepo } from "../../src/git/git-repo.ts";
import { pastOf, type Step, times } from "./past.ts";

const FILE = "src/a [1].ts";
const text = (top: string, bottom: string) => ({ [FILE]: `${top}1\n${top}2\n${top}3\n-\n-\n${bottom}1\n${bottom}2\n` });
const HALVES: Step[] = [
  { by: "ana", files: text("a", "x") },
  { by: "bo", files: text("a", "b") },
];

async function firstFor(steps: Step[], files: Step["files"]) {
  const past = pastOf([...steps, { by: "cy", files }]);
  past.git(["config", "blame.ignoreRevsFile", "missing"]);
  const [base = "", head = ""] = past.ids.slice(-2);
  const change = await new GitRepo(await Git.open(past.dir)).diff(base, head);
  const [first] = await (await past.learn({ base })).rank({ change, author: ["cy"], now: past.now });
  return [first?.id, first?.reasons[0]];
}

test.each([
  [text("c", "b"), "ana"],
  [text("a", "c"), "bo"],
])("of two who wrote a file, the one whose lines change comes first", async (files, first) => {
  expect(await firstFor(HALVES, files)).toEqual([first, "wrote all the changed lines"]);
});

test("a share of the lines is given as a count", async () => {
  expect((await firstFor(HALVES, text("c", "c")))[1]).toMatch(/^wrote [23] of the 5 changed lines$/);
});

test("a long history is not blamed", async () => {
  const long = [...times(1000, { by: "ci[bot]", days: 0 }), ...HALVES];
  expect((await firstFor(long, text("c", "b")))[1]).toBe("wrote 1 of the last 2 changes to this file");
});
