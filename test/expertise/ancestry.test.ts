import { expect, test } from "vitest";
import { commitCache } from "../../src/expertise/cache.ts";
import { readLog } from "../../src/expertise/log.ts";
import { Git } from "../../src/git/git.ts";
import { scratchFolder } from "../support/environment.ts";
import { TestRepository } from "../support/repository.ts";

test("whatever the cache holds, the commits are those that git lists, in its order", async () => {
  const repository = new TestRepository({ a: "0" });
  repository.branch("side").commit({ b: "1" });
  repository.git("checkout", "--quiet", "main");
  repository.commit({ a: "1" }, { date: "2020-01-01T00:00:00Z" });
  repository.git("merge", "--quiet", "--no-edit", "side");
  for (const n of [2, 3, 4]) repository.commit({ a: `${n}` });
  const git = await Git.open(repository.dir);
  const cache = commitCache({ USHER_CACHE_DIR: scratchFolder() }, git.gitDir);
  for (const [revision, depth] of [
    ["HEAD~2", 2],
    ["HEAD", 3],
    ["HEAD", 99],
    ["HEAD~1", 5],
    ["side", 99],
  ] as const) {
    const log = await readLog(git, repository.git("rev-parse", revision), depth, cache);
    expect(log.map(({ id }) => id).join("\n")).toBe(repository.git("rev-list", `-${depth}`, revision));
  }
});
