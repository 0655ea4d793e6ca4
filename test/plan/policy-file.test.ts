import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { under } from "../decide/scenarios.ts";
import { usher } from "../support/cli.ts";
import { TestRepository } from "../support/repository.ts";
import { planFor } from "../support/scenario.ts";

test("a wrong policy gets every error at once, with file, line and hint, and exit 2", async () => {
  const repository = new TestRepository({
    ".github/usher.yml":
      "reviewer: {}\nrules:\n  - when: { risk: hihg }\n    require: { from: ana, approvals: 0 }\napprove:\n  upTo: medium\n",
  });
  repository.branch("work").commit({ "a.txt": "a\n" });
  const { code, stdout, stderr } = await usher(["plan"], { cwd: repository.dir });
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr.trimEnd().split("\n")).toEqual([
    '.github/usher.yml:1: unknown key "reviewer"',
    '  hint: did you mean "reviewers"?',
    '.github/usher.yml:3: rules[0].when.risk: unknown value "hihg"',
    '  hint: did you mean "high"?',
    ".github/usher.yml:4: rules[0].require.approvals: expected a whole number, 1 or more, found 0",
    '.github/usher.yml:6: approve.upTo: unknown value "medium"',
    "  hint: use one of very-low, low",
  ]);
});

test.each([
  ["rules:\n  - when: { paths: src/ }\n", ":2: rules[0]: the rule does nothing"],
  ["rules:\n  - require: { form: ana }\n", 'did you mean "from"?'],
  ["rules:\n  - require: []\n", "the list is empty"],
  ["groups: { pay: [] }\nrules:\n  - require: pay\n", ":3: the rule requires approval from an empty group"],
  ["rules:\n  - when: { paths: [] }\n    require: ana\n", "rules[0].when.paths: the list is empty"],
  ["rules:\n  - require: ana bo\n", "write several as a list"],
  ["rules:\n  - when: { paths: [*.sql] }\n    require: ana\n", "put it in quotes"],
  ["turn: maybe\n", ':1: turn: expected true or false, found "maybe"'],
  ["turn: true\nturn: false\n", ":2: "],
  ["approve: true\n", ":1: approve: "],
  ["- turn\n", "expected a map of keys, found a list"],
  ["people:\n  bo: { awayUntil: 01/02/2026 }\n", "write it as YYYY-MM-DD"],
  ["version: 2\n", ":1: version: "],
])("%j is refused", async (policy, message) => {
  await expect(planFor(under(policy))).rejects.toThrow(message);
});

test.each(["", "# nothing yet\n", "rules:\ngroups:\nreviewers:\n"])("%j means the defaults", async (policy) => {
  expect((await planFor(under(policy))).actions.map(({ type }) => type)).toEqual(["set-status", "comment"]);
});

test("groups nest, and may hold each other", async () => {
  const plan = await planFor(under("groups: { a: [ana, b], b: [bo, a, acme/x] }\nrules: [{ require: a }]"));
  expect(plan.gate.missing).toEqual([{ anyOf: ["@ana", "@bo", "@acme/x"], approvals: 1 }]);
});

test("the JSON Schema for editors takes what usher takes and refuses a wrong key or tier", () => {
  const valid = new Ajv({ strict: false }).compile(JSON.parse(readFileSync("dist/usher.schema.json", "utf8")));
  const policy =
    "groups: { pay: [ana] }\nrules: [{ when: { any: [{ paths: src/ }, { not: { risk: low } }] }, require: { from: pay, approvals: 2 } }]\napprove: { upTo: low }\nmerge: true\n";
  expect(valid(parse(policy)), JSON.stringify(valid.errors)).toBe(true);
  expect(valid(parse(policy.replace("paths", "path")))).toBe(false);
  expect(valid(parse(policy.replace("upTo: low", "upTo: high")))).toBe(false);
});
