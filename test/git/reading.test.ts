import fc from "fast-check";
import { expect, test } from "vitest";
import { Git } from "../../src/git/git.ts";
import { Listing } from "../../src/git/listing.ts";
import { readObjects } from "../../src/git/objects.ts";
import { treeOf } from "../../src/git/tree-files.ts";
import { TestRepository } from "../support/repository.ts";

test("a listing answers as a plain map of its entries does, before it is indexed and after", () => {
  const path = fc.string({ unit: fc.constantFrom("a", "b", "/", "\t", "\n", " ", "é"), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.uniqueArray(path), fc.array(path, { minLength: 150, maxLength: 150 }), (paths, asked) => {
      const entries = paths.map((path, n) => ({ path, mode: n % 2 ? "100644" : "120000", oid: `${n}`.repeat(8) }));
      const listing = new Listing(entries.map(({ path, mode, oid }) => `${mode} blob ${oid}\t${path}\0`).join(""));
      const plain = treeOf(entries);
      expect(listing.paths).toEqual(paths);
      const answers = (tree: typeof plain) =>
        asked.map((one) => [tree.get(one)?.oid, tree.get(one)?.mode, tree.named(one)]);
      expect(answers(listing)).toEqual(answers(plain));
    }),
    { seed: 7, numRuns: 100 },
  );
});

const texts = (objects: Awaited<ReturnType<typeof readObjects>>) => objects.map((object) => object?.bytes.toString());

test("reads that overlap each get their own objects, under their own limit", async () => {
  const large = "x".repeat(300_000);
  const git = await Git.open(new TestRepository({ small: "s\n", large, empty: "" }).dir);
  const names = ["HEAD:large", "HEAD:absent", "HEAD:small\nHEAD:small", "HEAD:empty", "HEAD:small"];
  const [tight, roomy] = await Promise.all([10, 1_000_000].map((limit) => readObjects(git, names, limit)));
  expect(texts(tight!)).toEqual([undefined, undefined, undefined, "", "s\n"]);
  expect(texts(roomy!)).toEqual([large, undefined, undefined, "", "s\n"]);
});

test("a name that git dies on fails its own read and no other", async () => {
  const git = await Git.open(new TestRepository({ file: "text" }).dir);
  const reads = [["HEAD:file"], ["HEAD:file", "main@{upstream}"], ["HEAD:file"]].map((names) =>
    readObjects(git, names, 100).then(texts, (error) => error.message),
  );
  expect(await Promise.all(reads)).toEqual([["text"], expect.stringContaining("no upstream"), ["text"]]);
});

test("what arrives in the clone after one read is seen by the next", async () => {
  const repository = new TestRepository({ file: "old" });
  const git = await Git.open(repository.dir);
  expect(texts(await readObjects(git, ["main:file"], 100))).toEqual(["old"]);
  repository.commit({ file: "new" });
  repository.git("repack", "-adq");
  expect(texts(await readObjects(git, ["main:file"], 100))).toEqual(["new"]);
});
