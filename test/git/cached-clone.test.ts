import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { cachedClone } from "../../src/git/cached-clone.ts";
import { scratchFolder } from "../support/environment.ts";
import { TestRepository } from "../support/repository.ts";

const URL = "http://127.0.0.1:9/acme/shop.git";

/** Each run leaves a file in the clone that it got. */
async function staggeredRuns(env: Record<string, string>, count: number) {
  const runs = Array.from({ length: count }, async (_, run) => {
    await sleep(run * 3);
    const { gitDir } = await cachedClone(URL, env);
    writeFileSync(join(gitDir, `run-${run}`), "");
    return gitDir;
  });
  const folders = [...new Set(await Promise.all(runs))];
  return { folders, left: readdirSync(folders[0]!).filter((name) => name.startsWith("run-")).length };
}

test("runs that start together share one clone, and none takes it from under another", async () => {
  const { folders, left } = await staggeredRuns({ USHER_CACHE_DIR: scratchFolder() }, 12);
  expect([folders.length, left]).toEqual([1, 12]);
});

test("a damaged clone is passed over, and not mistaken for the repository that holds the cache", async () => {
  const env = { USHER_CACHE_DIR: join(new TestRepository().dir, "cache") };
  const damaged = await cachedClone(URL, env);
  rmSync(join(damaged.gitDir, "HEAD"));
  const { folders, left } = await staggeredRuns(env, 8);
  expect([folders.length, left]).toEqual([1, 8]);
  expect(folders[0]).toContain(env.USHER_CACHE_DIR);
  expect(folders[0]).not.toBe(damaged.gitDir);
});

test("a cache that cannot be written gets one sentence with the way out", async () => {
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  await expect(cachedClone(URL, { USHER_CACHE_DIR: file })).rejects.toThrow(/Cannot make a clone.*USHER_CACHE_DIR/);
});
