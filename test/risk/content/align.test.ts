import fc from "fast-check";
import { expect, test } from "vitest";
import { align } from "../../../src/risk/content/align.ts";

const list = fc.array(fc.constantFrom(..."abcdefgh"), { maxLength: 30 });

test("replacing the stretches that differ turns the old list into the new", () => {
  fc.assert(
    fc.property(list, list, (before, after) => {
      const patched = [...before];
      for (const run of align(before, after).reverse()) {
        patched.splice(
          run.before.start,
          run.before.end - run.before.start,
          ...after.slice(run.after.start, run.after.end),
        );
      }
      expect(patched).toEqual(after);
    }),
  );
});

test("a thousand separate changes stay separate", () => {
  const lines = (word: string) => Array.from({ length: 1000 }, (_, row) => [`kept ${row}`, `${word} ${row}`]).flat();
  expect(align(lines("old"), lines("new"))).toHaveLength(1000);
});
