import { describe, expect, test } from "vitest";
import type { ForgeKind } from "../../src/model/facts.ts";
import { lintCalendars } from "../../src/policy/lint/calendars.ts";
import { type Check, lintPolicy } from "../../src/policy/lint/index.ts";
import { planFor } from "../support/scenario.ts";
import { policyOf, sourceOf, type Texts } from "./support.ts";

const PATHS = ["README.md", "src/a.js", "src/api/b.js", "src/api/c.ts", "docs/x/y.md", "app/[id]/page.ts"];

async function found(check: Check, files: Texts, forge?: ForgeKind, paths = PATHS) {
  return lintPolicy(await policyOf(files, forge), paths)
    .filter((finding) => finding.check === check)
    .map(({ severity, line = "-", problem, hint = "" }) => `${severity} ${line}: ${problem}; ${hint}`);
}

const like = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each<[string, Texts, RegExp, ForgeKind?]>([
  ["a folder that is gone", { CODEOWNERS: "* @a/b\n/old/ @bo" }, /^warning 2: "\/old\/" matches no file; $/],
  ["the wrong letter case", { CODEOWNERS: "/Docs/ @bo" }, /letter case/],
  ["a leading dot and slash", { CODEOWNERS: "./src/ @bo" }, /did you mean "src\/"/],
  ["a GitLab folder without its slash", { CODEOWNERS: "/docs @bo" }, /names a folder/, "gitlab"],
  ["brackets read as a range", { ".codeowners": "app/[id]/** @bo" }, /brackets are a range/],
  ["a Plus extension at the root only", { ".codeowners": "*.js @bo" }, /"\*\*\/\*.js" matches at any depth/],
  ["one of several in usher.yml", { ".github/usher.yml": "rules: [{when: {paths: [src/, z/]}, notify: bo}]" }, /"z\/"/],
  ["a folder in another tool", { ".github/auto_request_review.yml": "files:\n  docs: [bo]" }, /^warning 2.*a folder/],
])("a pattern that matches no file: %s", async (_, files, finding, forge) => {
  expect(await found("no-match", files, forge)).toEqual(like(finding));
});

describe("overridden rules", () => {
  test.each<[string, string, RegExp[], ForgeKind?]>([
    ["a folder above its parent", "/src/api/ @ana\n/src/ @bo", [/^warning 1: the rule never applies.*line 2/]],
    ["anything above a catch-all", "*.md @ana\n/src/ @cy\n* @bo", [/^warning 1.*line 3/, /^warning 2.*line 3/]],
    ["only for today's files", "*.js @ana\n/src/ @bo", [/^warning 1.*line 2 for every file that it matches today/]],
    ["by the same owners, which is only a note", "/src/api/ @ana\n/src/ @Ana", [/^note 1/]],
    ["by an exclusion above it", "!*.md\n/docs/x/y.md @ana", [/^warning 2.*line 1/], "gitlab"],
    ["not when overridden in part", "/src/ @ana\n/src/api/ @bo", []],
    ["not a default for files to come", "/src/ @ana\n/src/api/ @bo\n/src/a.js @cy", []],
    ["not across sections", "/src/api/ @ana\n[B]\n/src/ @bo", [], "gitlab"],
  ])("%s", async (_, CODEOWNERS, findings, forge) => {
    expect(await found("shadowed", { CODEOWNERS }, forge)).toEqual(like(...findings));
  });

  test("a nearer Plus file is named", async () => {
    const files = { ".codeowners": "src/a.js @ana", "src/.codeowners": "*.js @bo" };
    expect(await found("shadowed", files)).toEqual(like(/src\/\.codeowners:1/));
  });

  test("a rule with a condition overrides nothing for sure", async () => {
    const rules = (when: string) =>
      `rules:\n- {section: s, when: {paths: src/api/}, notify: ana}\n- {section: s, when: {paths: src/${when}}, notify: bo}`;
    expect(await found("shadowed", { ".github/usher.yml": rules(", draft: true") })).toEqual([]);
    expect(await found("shadowed", { ".github/usher.yml": rules("") })).toHaveLength(1);
  });
});

test.each<[string, Texts, RegExp[]]>([
  ["the topmost are listed", { CODEOWNERS: "/src/a.js @ana\n/app/ @ana" }, [/"src\/api\/".*2 files/, /"docs\/"/]],
  ["not those unowned on purpose", { CODEOWNERS: "* @a/b\n/docs/" }, []],
  ["not ignored ones", { ".codeowners": "{src,app}/** @ana", "codeowners.toml": 'ignore = ["docs"]' }, []],
  ["none without a file of owners", { ".github/usher.yml": "rules: [{when: {paths: src/}, require: {from: bo}}]" }, []],
])("unowned folders: %s", async (_, files, findings) => {
  expect(await found("unowned", files)).toEqual(like(...findings));
});

test.each([
  ["one person for most files", "* @ana\n/docs/ @bo", [/^warning 1: @ana is the sole owner.*83%/]],
  ["not a team", "* @acme/web", []],
  ["not one of two", "* @ana @bo", []],
])("a sole owner: %s", async (_, CODEOWNERS, findings) => {
  expect(await found("sole-owner", { CODEOWNERS })).toEqual(like(...findings));
});

test("every calendar that is missing or unreadable is an error", async () => {
  const files = {
    ".github/usher.yml": "reviewers: {calendar: gone.ics}\npeople: {ana: {calendar: bad.ics}, bo: {calendar: ok.ics}}",
    "bad.ics": "holidays",
    "ok.ics": "BEGIN:VCALENDAR\nEND:VCALENDAR\n",
  };
  expect(await lintCalendars(await policyOf(files), sourceOf(files))).toMatchObject([
    { file: "gone.ics", severity: "error" },
    { file: "bad.ics", severity: "error" },
  ]);
});

test("a pull request is told what its edit breaks, and not what was broken before", async () => {
  const before = "/old/ @acme/web\n/src/ @acme/web\n";
  const { actions } = await planFor({
    files: { CODEOWNERS: before, "src/a.ts": "1", "docs/a.md": "1" },
    pull: { author: "cy", timeline: [{ push: { CODEOWNERS: `/scr/ @bo\n${before}`, "docs/b.md": "1" } }] },
  });
  const body = actions.flatMap((action) => (action.type === "comment" ? action.body : [])).join();
  expect(body).toMatch(/has 1 problem.*\/scr\//);
});
