import { describe, expect, test } from "vitest";
import { inspectPolicy } from "../../src/policy/read-policy.ts";
import { ARR, ASSIGN, MODULE_OWNERS, MODULE_PATHS, OWN, problemsOf, ROSTER, requestFor } from "./support.ts";

const CLEAN = {
  [ARR]: "files:\n  'é/**':\n    - ana\n",
  [ASSIGN]: "addReviewers: true\nreviewers:\n  - ana\n",
  [MODULE_PATHS]: '{\n  "é/": "Core"\n}\n',
  [MODULE_OWNERS]: '{\n  "Core": ["ana"]\n}\n',
  [ROSTER]: '{\n  "reviewers": [{"login": "ana", "expertise": ["é"]}]\n}\n',
  [OWN]: "rules:\n  - when: {paths: é/}\n    require: ana\n",
};
const policyOf = (files: object) => inspectPolicy(requestFor({ files }));

test.each<[string, (text: string, file: string) => string | Uint8Array]>([
  ["a byte order mark", (text) => `\uFEFF${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["document marks", (text, file) => (file.endsWith("json") ? text : `${text}---\n`)],
  ["@ before names", (text) => text.replace("ana", "@ana")],
  ["comments", (text, file) => text.replace("\n", file.endsWith("json") ? " // note\n/* more */" : " # note\n")],
  [
    "trailing commas and tabs",
    (text, file) => (file.endsWith("json") ? text.replace("\n}", ",\n}").replace("  ", "\t") : text),
  ],
])("files with %s give the clean files' policy", async (_, save) => {
  const saved = Object.fromEntries(Object.entries(CLEAN).map(([file, text]) => [file, save(text, file)]));
  expect(await policyOf(saved)).toEqual(await policyOf(CLEAN));
});

test.each<[string, string | Uint8Array, RegExp]>([
  [ARR, "files:\n  a: [ana]\n  a: [bo]\n", /^fatal .*:3: the key "a" is repeated/],
  [ARR, "files:\n  **/*.js: [ana]\n", /^fatal .*:2: /],
  [ARR, "files:\n  !docs/**: [ana]\n", /^fatal .*:2: /],
  [ARR, "files:\n  {a,b}: [ana]\n", /^fatal .*:2: a key must be text/],
  [ARR, "files:\n  a:\n    - ana\n    - ana bo\n", /^fatal .*:4: files.a: expected a login or team, found "ana bo"/],
  [ARR, "files:\n  a: [$author]\n", /^fatal .*:2: .*expected a login/],
  [ARR, "files:\n  - a\n", /^fatal .*:1: files: expected a map of keys, found a list/],
  [ARR, "options:\n  number_of_reviewers: -1\n", /^fatal .*:2: .*expected a whole number/],
  [ARR, "options:\n  ignore_drafts: true\n", /^warning .*:2: options.ignore_drafts: unknown key/],
  [ARR, "reviewers:\n  groups:\n    a: [b]\n    b: [ana]\n", /^warning .*:3: .*groups do not nest/],
  [ARR, Buffer.from("files:\n  é: ana\n", "latin1"), /^fatal .*:2: this line is not valid UTF-8/],
  [ASSIGN, "\naddAssignees: everyone\n", /^fatal .*:2: addAssignees: expected one of true, false, author/],
  [ASSIGN, "reviewers:\n\t- ana\n", /^fatal .*:2: this line is indented with a tab/],
  [ASSIGN, "a: 1\nb:\u00A02\nc: 3\n", /^fatal .*:2: .*space that is not an ordinary one/],
  [ASSIGN, "```yaml\na: 1\n```\n", /^fatal .*:1: this Markdown fence/],
  [OWN, "rules:\n  - require: ana.\n", /^fatal .*:2: .*not a login/],
  [OWN, "rules:\n  - require: ａｎａ\n", /^fatal .*:2: .*not a login/],
  [ASSIGN, "useReviewGroups: true\n", /^fatal .*:1: useReviewGroups: this is on, but no groups/],
  [ASSIGN, "addReviewers: maybe\n", /^fatal .*:1: addReviewers: expected true or false/],
  [ASSIGN, "a: 1\n---\nb: 2\n", /^fatal .*:2: a second document/],
  [ASSIGN, "__proto__: {addReviewers: true}\n", /^warning .*:1: __proto__: unknown key/],
  [ROSTER, '{"reviewers": [\n{"login": "ana", "unavailable_until": "03/04/2026"}]}', /^fatal .*:2: .*only one way/],
  [ROSTER, '{"reviewers": [\n{"login": "ana", "unavailable_until": "2026-02-30"}]}', /^fatal .*:2: .*expected a date/],
  [ROSTER, '{"reviewers": ["ana",\n{"expertise": []}]}', /^fatal .*:2: reviewers: each reviewer needs one login/],
  [ROSTER, "{\n'reviewers': []}", /^fatal .*:2: this is not valid JSON/],
  [ROSTER, '{"reviewers": [],\n"reviewers": ["ana"]}', /^warning .*:2: the key "reviewers" is repeated/],
  [OWN, "risk:\n  paths:\n    __proto__: high\n", /^fatal .*:3: .*cannot be a key/],
  [OWN, "rules:\n  - require: ana\n    when:\n      paths:\n        - src/\n        - !src/gen/\n", /^fatal .*:6: /],
  [OWN, "a: &a [*a]\n", /^fatal .*:1: "\*a" is read as an alias/],
])("%s holding %j is reported with its line", async (file, text, message) => {
  expect(await problemsOf({ [file]: text })).toContainEqual(expect.stringMatching(message));
});

test.each([
  ["MAX_REVIEW_LOAD", "lots", {}],
  ["PER_MODULE_REVIEWER_LIMIT", "1.5", {}],
  ["USHER_REQUEST_REVIEW_USE_LOCAL", "perhaps", {}],
  ["USHER_ISSUE_ASSIGN_KEYS", "{", {}],
  ["USHER_ACTIONS", "assign,approve", {}],
  ["USHER_NUM_TO_REQUEST", "two", { USHER_ACTIONS: "request", USHER_REQUEST_TEAM: "web" }],
  ["USHER_REQUEST_TEAM", "", { USHER_ACTIONS: "request", USHER_NUM_TO_REQUEST: "1" }],
])("a bad %s is named", async (variable, value, env) => {
  expect(await problemsOf(CLEAN, { ...env, [variable]: value })).toContainEqual(
    expect.stringMatching(`^fatal .*${variable}`),
  );
});

describe("what is too large is refused", () => {
  const levels = (first: string, next: (below: string) => string, count: number) =>
    Array.from({ length: count }, (_, n) => `a${n}: &a${n} ${n === 0 ? first : next(`*a${n - 1}`)}\n`).join("");

  test.each<[string, string, string, RegExp]>([
    ["an alias bomb", ARR, levels("[x]", (below) => `[${Array(9).fill(below)}]`, 30), /aliases expand/],
    [
      "a bomb of long texts",
      OWN,
      levels("x".repeat(100_000), (below) => `[${Array(20).fill(below)}]`, 3),
      /aliases expand/,
    ],
    ["a bomb of merges", ASSIGN, levels("{k: v}", (below) => `{<<: [${Array(9).fill(below)}]}`, 30), /aliases expand/],
    ["depth through aliases", ARR, levels("[x]", (below) => `[${below}]`, 100), /nests more than 64 deep/],
    ["deep YAML", OWN, "[".repeat(900_000), /nests more than 64 deep/],
    ["deep block YAML", OWN, "- ".repeat(400_000), /nests more than 64 deep/],
    ["deep JSON", ROSTER, "[".repeat(900_000), /nests more than 64 deep/],
    ["a huge file", ASSIGN, "#".repeat(1_000_001), /over the limit/],
  ])("%s", async (_, file, text, message) => {
    expect(await problemsOf({ [file]: text })).toEqual([expect.stringMatching(message)]);
  });
});
