import { expect, test } from "vitest";
import type { PastCommit } from "../../src/model/history.ts";
import { type Edits, riskOf, several } from "./support.ts";

const [ana, cy] = ["ana", "cy"].map((name) => ({ name, emails: [] }));
const NOW = Date.parse("2026-05-03T00:00:00Z") / 1000;
const lines = (count: number) => Array.from({ length: count }, (_, n) => `export const a${n} = ${n};\n`).join("");
const FILES = { "src/a.ts": `// Helo\n${lines(1)}` };
const SMALL = { "src/a.ts": lines(9) };

async function scoreOf(edits: Edits, past: Partial<PastCommit> = {}) {
  const commits = [
    { id: "1", time: NOW - 86_400, author: cy, files: ["src/a.ts"], fix: false, revert: false, ...past },
  ];
  const history = Promise.resolve({ commits, who: (label: string) => (label === "cy" ? cy : undefined) });
  return (await riskOf(FILES, edits, { history })).score;
}

type Case = Parameters<typeof scoreOf>;

test.each<[string, Case, Case]>([
  ["code above a comment", [SMALL], [{ "src/a.ts": ["Helo", "Hello"] }]],
  ["a little code above much documentation", [SMALL], [{ "docs/a.md": "Words.\n".repeat(900) }]],
  ["more lines above fewer", [{ "src/a.ts": lines(90) }], [SMALL]],
  ["the same lines in more files", [several(4, (n) => [`src/${n}.ts`, lines(2)])], [{ "src/0.ts": lines(8) }]],
  ["a queue above other code", [{ "queue/0.ts": lines(8) }], [{ "src/0.ts": lines(8) }]],
  ["a file that needed a fix", [SMALL, { fix: true }], [SMALL]],
  ["a file that was reverted", [SMALL, { revert: true }], [SMALL, { revert: true, files: ["src/b.ts"] }]],
  ["a recent revert above an old one", [SMALL, { revert: true }], [SMALL, { revert: true, time: NOW - 9e7 }]],
  ["a file that is new to the author", [SMALL, { author: ana }], [SMALL]],
])("the score puts %s first", async (_, riskier, safer) => {
  const [high, low] = [await scoreOf(...riskier), await scoreOf(...safer)];
  expect(high).toBeGreaterThan(low);
  expect(low).toBeGreaterThan(0);
  expect(high).toBeLessThan(1);
});
