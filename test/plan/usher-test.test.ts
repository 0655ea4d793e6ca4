import { expect, test } from "vitest";
import { usher } from "../support/cli.ts";
import { folderWith, TestRepository, writeFiles } from "../support/repository.ts";

const scenarios = `- name: payments need ana
  pull: { author: cy, timeline: [{ rename: { pay/a.md: a.md } }] }
  expect: { gate: pending, requested: [ana] }
- name: an approval survives a rebase
  pull:
    author: cy
    timeline: [{ push: { pay/a.md: "new" } }, { review: ana }, { rebase: { pay/b.md: "b" } }]
  expect: { gate: success }
`;

test("scenarios run against the policy in the work tree, committed or not", async () => {
  const { dir } = new TestRepository({
    "pay/a.md": "old\n",
    ".github/usher.test.yml": scenarios,
    ".github/usher.yml": "rules: [{ when: { paths: pay/ }, require: bo }]",
  });
  expect(await usher(["test"], { cwd: dir })).toMatchObject({
    code: 1,
    stdout: `FAIL  payments need ana (.github/usher.test.yml:1)
        requested: expected [ana], got [bo]
FAIL  an approval survives a rebase (.github/usher.test.yml:4)
        gate: expected success, got pending
0 passed, 2 failed
`,
  });
  writeFiles(dir, {
    ".github/usher.yml": Buffer.from("\uFEFFrules: [{ when: { paths: pay/ }, require: ana }]", "utf16le"),
  });
  expect(await usher(["test"], { cwd: `${dir}/pay` })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("2 passed, 0 failed"),
  });
});

test.each([
  [
    "pull: { author: cy }\nexpect: { gaet: pending }\n",
    's.yml:2: expect: unknown key "gaet"\n  hint: did you mean "gate"?\n',
  ],
  ["pull: { author: cy }\n", "s.yml:1: the scenario expects nothing\n"],
  ["[]", "There are no scenarios"],
])("a test that could not fail is refused: %j", async (text, message) => {
  expect(await usher(["test", "s.yml"], { cwd: folderWith({ "s.yml": text }) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
