import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commitCache } from "../../src/expertise/cache.ts";
import { Git } from "../../src/git/git.ts";
import { scratchFolder } from "../support/environment.ts";
import { idsOf, pastOf, type Step, times } from "./past.ts";

const STEPS: Step[] = times(12, (at) => ({
  by: `dev${at % 3}`,
  files: [`src/${at % 4}.ts`],
  reviewers: [`lead${at >> 2}`],
}));
const PATHS = ["src/1.ts"];
const cold = () => ({ USHER_CACHE_DIR: scratchFolder() });
const filesIn = ({ USHER_CACHE_DIR: folder }: { USHER_CACHE_DIR: string }) =>
  readdirSync(join(folder, "history")).map((name) => join(folder, "history", name));

test("history lists commits newest first, under present names, without merges and with no bot as author", async () => {
  const odd = 'a "b"\nü.ts';
  const past = pastOf([
    { by: "ana", files: ["old.ts", odd] },
    { by: "bo", files: ["side.ts"], branch: "topic", from: "main", message: "Fix it" },
    { by: "ana", merge: "topic" },
    { by: "ci[bot]", message: "" },
    { by: "bo", move: ["old.ts", "new.ts"], message: 'Revert "x"' },
  ]);
  const { history } = await past.learn();
  expect(history.commits.map(({ id, author, files, fix, revert }) => [id, author?.login, files, fix, revert])).toEqual([
    [past.ids[4], "bo", [], false, true],
    [past.ids[3], undefined, [], false, false],
    [past.ids[1], "bo", ["side.ts"], true, false],
    [past.ids[0], "ana", [odd, "new.ts"], false, false],
  ]);
  expect(history.who("BO@users.noreply.github.com")).toBe(history.commits[0]?.author);
});

test("the user's git settings change nothing", async () => {
  const past = pastOf([...STEPS, { by: "Zoë Ray <z@x.io>", files: PATHS }]);
  const expected = await past.rank(PATHS);
  const settings =
    "[log]\nshowSignature\ndecorate\nshowRoot=false\n[i18n]\nlogOutputEncoding=latin1\n[color]\nui=always\n[format]\npretty=oneline\n[diff]\nrenames=copies\norderFile=missing\nrelative\nignoreSubmodules=all\nexternal=false\n[log]\nfollow\nmailmap\ndiffMerges=first-parent\nabbrevCommit\ndate=relative\n";
  writeFileSync(join(past.dir, ".git/config"), settings, { flag: "a" });
  expect(await past.rank(PATHS, { env: cold() })).toEqual(expected);
});

test("a clone that lacks its blobs is read all the same", async () => {
  const past = pastOf([
    { by: "ana", files: ["a.ts", ".mailmap"] },
    { by: "ana", files: { "a.ts": null, "b.ts": "b\n" } },
  ]);
  for (const name of ["HEAD~1:a.ts", "HEAD:b.ts", "HEAD:.mailmap"]) {
    const oid = past.git(["rev-parse", name]);
    rmSync(join(past.dir, ".git/objects", oid.slice(0, 2), oid.slice(2)));
  }
  expect((await past.rank(["b.ts"]))[0]?.reasons).toContain("wrote 2 of the last 2 changes to this file");
});

test("a warm cache is read and not written again, and later commits are added to it", async () => {
  const past = pastOf(STEPS);
  await past.learn({ base: past.ids[5] });
  const [file] = filesIn(past.env);
  const first = statSync(file!);
  await past.learn({ base: past.ids[4] });
  expect(statSync(file!).ino).toBe(first.ino);
  await past.learn();
  expect(statSync(file!).size).toBeGreaterThan(first.size);
});

test("in any order, and all at once, each base gets the answer of a cold cache", async () => {
  const past = pastOf(STEPS);
  const bases = [7, 11, 2, 9].map((at) => past.ids[at]);
  const expected = await Promise.all(bases.map((base) => past.rank(PATHS, { base, env: cold() })));
  expect(await Promise.all(bases.map((base) => past.rank(PATHS, { base })))).toEqual(expected);
  for (const [at, base] of bases.entries()) expect(await past.rank(PATHS, { base })).toEqual(expected[at]);
  expect(idsOf(expected[2]!).filter((id) => id.startsWith("lead"))).toEqual(["lead0"]);
  expect(filesIn(past.env)).toHaveLength(1);
});

test.each<[string, (text: string) => string]>([
  ["emptied", () => ""],
  ["cut short", (text) => text.slice(0, -40)],
  ["changed inside", (text) => text.replaceAll("lead1", "lead7")],
  ["of another version", (text) => text.replace(/history \d+/, "history 0").replaceAll("lead1", "lead7")],
])("a cache that is %s changes nothing and is mended", async (_, damage) => {
  const past = pastOf(STEPS);
  const expected = await past.rank(PATHS);
  const [file] = filesIn(past.env);
  const whole = readFileSync(file!, "utf8");
  writeFileSync(file!, damage(whole));
  expect(await past.rank(PATHS)).toEqual(expected);
  expect(readFileSync(file!, "utf8")).toBe(whole);
});

test("a cache folder that cannot be made changes nothing", async () => {
  const past = pastOf(STEPS);
  const env = { USHER_CACHE_DIR: join(past.dir, ".git/HEAD/cache") };
  expect(await past.rank(PATHS, { env })).toEqual(await past.rank(PATHS));
});

test("a shallow clone credits nobody with its edge, and leaves nothing wrong behind once deepened", async () => {
  const past = pastOf(STEPS);
  const clone = join(scratchFolder(), "clone");
  past.git(["clone", "--quiet", "--depth=3", `file://${past.dir}`, clone]);
  expect((await past.learn({ git: await Git.open(clone) })).history.commits).toHaveLength(2);
  past.git(["-C", clone, "fetch", "--quiet", "--unshallow"]);
  expect(await past.rank(PATHS, { git: await Git.open(clone) })).toEqual(await past.rank(PATHS, { env: cold() }));
});

test("the cache keeps a bounded number of clones, and of commits for each", async () => {
  const env = cold();
  const record = { time: 1, author: "", committer: "", subject: "", files: [] };
  const entries = Array.from({ length: 20_001 }, (_, at) => ({ id: `c${at}`, parents: [], record }));
  for (let clone = 0; clone < 20; clone++) await commitCache(env, `clone${clone}`).load().save(entries.slice(0, 1));
  expect(filesIn(env)).toHaveLength(16);
  const cache = commitCache(cold(), "large");
  await cache.load().save(entries);
  const kept = cache.load();
  expect([kept.get("c0", []), kept.get("c20000", [])]).toEqual([entries[0], undefined]);
});
