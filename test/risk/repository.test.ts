import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { usher } from "../support/cli.ts";
import { type Files, TestRepository } from "../support/repository.ts";
import { riskOfBranch, said, several, withPaths } from "./support.ts";

const slug = (separator: string, last = "1") =>
  `export const slug = (s: string) => s.split(" ").join("${separator}");\n${"\n".repeat(8)}export const last = ${last};\n`;
const USERS = several(6, (n) => [`src/f${n}.ts`, 'import { slug } from "./slug";\n']);
const BASE = { "README.md": "# Shop\n", "src/slug.ts": slug("-"), ...USERS };

describe("what is not plain text", () => {
  const everythingLowered = withPaths({ "*": "very-low" });

  test.each<[string, (repository: TestRepository) => Files | undefined, string]>([
    [
      "a symbolic link",
      ({ dir }) => void symlinkSync("src/slug.ts", join(dir, "guide.md")),
      "guide.md: is a symbolic link",
    ],
    [
      "a change of mode",
      ({ dir }) => void chmodSync(join(dir, "README.md"), 0o755),
      "README.md: changes its mode from 100644 to 100755",
    ],
    ["a binary", () => ({ "docs/a.md": Uint8Array.of(1, 0, 2) }), "docs/a.md: is binary"],
    ["a file that is too large", () => ({ "docs/a.md": "Some words.\n".repeat(200_000) }), "docs/a.md: is larger than"],
  ])("%s needs a person, whatever the policy lowers", async (_, make, reason) => {
    const repository = new TestRepository(BASE).branch("topic");
    repository.commit(make(repository) ?? {});
    const risk = await riskOfBranch(repository, everythingLowered);
    expect(risk).toMatchObject({ tier: "medium", approvable: false });
    expect(said(risk)).toContain(reason);
  });

  test("a submodule needs a person", async () => {
    const repository = new TestRepository(BASE).branch("topic");
    repository.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},docs/theme.md`);
    repository.git("commit", "--quiet", "--message", "Theme");
    expect(said(await riskOfBranch(repository))).toBe("docs/theme.md: is a submodule");
  });

  test("two strings that differ only in bytes that are not UTF-8 are not taken for the same", async () => {
    const source = (byte: string) => Buffer.from(`const char *key = "${byte}";\n`, "latin1");
    const repository = new TestRepository({ "a.c": source("\xe9") }).branch("topic");
    repository.commit({ "a.c": source("\xe8") });
    expect(said(await riskOfBranch(repository))).toBe("a.c: is not valid UTF-8");
  });
});

test("a .gitattributes in the change alters nothing about the other files", async () => {
  const repository = new TestRepository(BASE).branch("topic");
  const plan = async () => (await usher(["plan", "--json", "--base", "main"], { cwd: repository.dir })).json().risk;
  repository.commit({ "src/slug.ts": slug("_") });
  const plain = await plan();
  repository.commit({ ".gitattributes": "*.ts binary linguist-generated export-ignore\n" });
  const marked = await riskOfBranch(repository);
  expect(plain.reasons).toEqual([expect.objectContaining({ text: expect.stringContaining("used by 6 files") })]);
  expect(said(marked)).not.toMatch(/binary|generated/);
  repository.git("reset", "--quiet", "--soft", "HEAD~1");
  expect(await plan()).toEqual(plain);
});

test("users that the base branch gained after the branch left it count", async () => {
  const repository = new TestRepository({ "src/slug.ts": slug("-") }).branch("topic");
  repository.commit({ "src/slug.ts": slug("_") });
  repository.git("checkout", "--quiet", "main");
  repository.commit(USERS);
  repository.git("checkout", "--quiet", "topic");
  expect(said(await riskOfBranch(repository))).toContain("is shared");
});

test("a file that became a user on the base branch counts although the change edits it elsewhere", async () => {
  const each = (first: string, last: string) => several(6, (n) => [`src/f${n}.ts`, `${first}${"\n".repeat(9)}${last}`]);
  const repository = new TestRepository({ "src/slug.ts": slug("-"), ...each("", "// End.\n") }).branch("topic");
  repository.commit({ "src/slug.ts": slug("_"), ...each("", "// The end.\n") });
  expect((await riskOfBranch(repository)).tier).toBe("low");
  repository.git("checkout", "--quiet", "main");
  repository.commit(each('import { slug } from "./slug";', "// End.\n"));
  repository.git("checkout", "--quiet", "topic");
  expect(said(await riskOfBranch(repository))).toContain("is shared");
});

test("a file that the base branch has moved since is not taken for one without users", async () => {
  const repository = new TestRepository({ "src/old.ts": slug("-") }).branch("topic");
  repository.commit({ "src/old.ts": slug("_") });
  repository.git("checkout", "--quiet", "main");
  repository.git("mv", "src/old.ts", "src/slug.ts");
  repository.commit(USERS);
  repository.git("checkout", "--quiet", "topic");
  const risk = await riskOfBranch(repository);
  expect([risk.tier, said(risk)]).toEqual(["medium", expect.stringContaining("moved or deleted on the base branch")]);
});

describe("a revert", () => {
  const [landed, undone] = [{ "src/slug.ts": slug("_") }, { "src/slug.ts": slug("-") }];
  const revertAfter = (history: (Files | [Files, string])[], proposal: Files, base: Files = BASE, more = {}) => {
    const repository = new TestRepository(base);
    for (const step of history) {
      const [files, message] = Array.isArray(step) ? step : [step];
      repository.commit(files, { message });
    }
    repository.branch("topic").commit(proposal, { message: 'Revert "Change"' });
    return riskOfBranch(repository, more);
  };

  test("of a commit on the base branch is very low, even in shared code", async () => {
    const risk = await revertAfter([landed], undone);
    expect(risk).toMatchObject({ tier: "very-low", approvable: true });
    expect(risk.reasons).toEqual([
      { path: "src/slug.ts", text: expect.stringMatching(/^undoes commit \w{12}/), tier: "very-low", basis: "shown" },
    ]);
  });

  test("is found after the file has changed elsewhere", async () => {
    expect(
      (await revertAfter([landed, { "src/slug.ts": slug("_", "2") }], { "src/slug.ts": slug("-", "2") })).tier,
    ).toBe("very-low");
  });

  test("of a merged branch is found", async () => {
    const repository = new TestRepository(BASE).branch("feature");
    repository.commit(landed);
    repository.commit({ "src/new.ts": "export const a = 1;\n" });
    repository.git("checkout", "--quiet", "main");
    repository.git("merge", "--quiet", "--no-ff", "--no-edit", "feature");
    repository.branch("topic").git("revert", "--no-edit", "-m", "1", "HEAD");
    expect((await riskOfBranch(repository)).tier).toBe("very-low");
  });

  const auth = (n: number) => ({ "src/auth/a.ts": `export const tries = ${n};\n` });
  const manifest = (n: number) => ({ "package.json": `{ "dependencies": { "a": "${n}" } }\n` });
  test.each<[string, Parameters<typeof revertAfter>]>([
    ["with one more edit", [[landed], { "src/slug.ts": slug("-", "2") }]],
    ["of half a commit", [[{ ...landed, "src/f0.ts": "" }], undone]],
    ["of a revert", [[landed, [undone, 'Revert "Change"']], landed]],
    ["of a security fix", [[[landed, "Fix CVE-2026-1"]], undone]],
    ["of something long ago", [[landed], undone, BASE, { now: "2027-01-01T00:00:00Z" }]],
    ["of authentication code", [[auth(3)], auth(99), auth(99)]],
    ["of a dependency's update", [[manifest(2)], manifest(1), manifest(1)]],
  ])("%s needs a person", async (_, story) => {
    expect(await revertAfter(...story)).toMatchObject({ tier: "medium", approvable: false });
  });
});
