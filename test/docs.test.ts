import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { buildProgram } from "../src/cli/program.ts";
import { under } from "./decide/scenarios.ts";
import { usher } from "./support/cli.ts";
import { folderWith, TestRepository } from "./support/repository.ts";
import { planFor } from "./support/scenario.ts";

const read = (path: string) => readFileSync(path, "utf8");
const PAGES = ["README.md", ...readdirSync("docs").map((file) => `docs/${file}`)];

function examples(kind: string) {
  return PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${kind}\n(.*?)^\`\`\``, "gms"))].map(
      (match) => [page, match[1]!] as const,
    ),
  );
}

/** Every property name in a JSON Schema. */
function keysOf(schema: any): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)];
}

const undocumented = (words: string[], page: string) =>
  [...new Set(words)].filter(
    (word) => !new RegExp(`\`[^\`\n]*(?<![\\w-])${word.replace("$", "\\$")}(?![\\w-])[^\`\n]*\``).test(read(page)),
  );

test("every key of the policy is documented", () => {
  const keys = keysOf(JSON.parse(read("dist/usher.schema.json")));
  expect(keys).toContain("holdLabels");
  expect(undocumented([...keys, "noSuchKey"], "docs/policy.md")).toEqual(["noSuchKey"]);
});

test("every command, and every output and own input of the Action, is documented", () => {
  expect(
    undocumented(
      buildProgram("0").commands.map((command) => command.name()),
      "docs/commands.md",
    ),
  ).toEqual([]);
  const { inputs, outputs } = parse(read("action.yml").replace(/ {2}# The inputs of the actions.*(?=^outputs:)/ms, ""));
  expect(undocumented(Object.keys({ ...inputs, ...outputs }), "docs/action.md")).toEqual([]);
});

test.each(examples("yaml").filter(([, text]) => !/^(include|usher-sweep):/m.test(text)))(
  "a policy in %s is valid",
  async (_, policy) => {
    const calendar = "BEGIN:VCALENDAR\nEND:VCALENDAR\n";
    const files = Object.fromEntries([...policy.matchAll(/[\w./]+\.ics/g)].map(([path]) => [path, calendar]));
    expect((await planFor(under(policy, { files }))).sources).toEqual([".github/usher.yml"]);
  },
);

test.each(examples("yaml scenario"))("the scenario in %s passes", async (_, text) => {
  expect(await usher(["test"], { cwd: folderWith({ ".github/usher.test.yml": text }) })).toMatchObject({
    code: 0,
    stderr: "",
  });
});

test.each(examples("sh run"))("the commands in %s run", async (_, commands) => {
  const repository = new TestRepository({ CODEOWNERS: "* @ana @bo\n" });
  repository.branch("work").commit({ "notes.md": "Words.\n" }, { author: "cy" });
  for (const line of commands.trim().split("\n")) {
    expect((await usher(line.split(" ").slice(1), { cwd: repository.dir })).code, line).toBe(0);
  }
});

test("every link leads to a page and heading that exist, and the README lists every page", () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page} ${link}`];
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
