// npm run fake [-- gitlab]   A forge on loopback with a small repository, to try usher without an account.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { FakeForge, WorldOptions } from "./types.ts";

const [kind = "github", extra] = process.argv.slice(2);
if (extra || !["github", "gitlab"].includes(kind)) {
  console.error("Usage: npm run fake [-- github|gitlab]");
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "usher-demo-"));
process.env.TMPDIR = scratch;
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

const total = (rate: number) =>
  `export function total(prices: number[]): number {\n  return prices.reduce((a, b) => a + b, 0) * ${rate};\n}\n`;
const session = (hours: number) =>
  `export function isValid(age: number): boolean {\n  return age < ${hours} * 3600;\n}\n`;
const demo: WorldOptions = {
  people: { ana: {}, bo: {}, cy: {}, di: {}, ed: { busy: true } },
  history: [
    { author: "ana", message: "Add the cart", files: { "src/cart/total.ts": total(1) } },
    { author: "bo", message: "Add sessions", files: { "src/auth/session.ts": session(24) } },
    { author: "di", message: "Write a guide", files: { "docs/guide.md": "# Guide\n\nPut things in teh cart.\n" } },
    { author: "ana", message: "Add tax", files: { "src/cart/total.ts": total(1.2) } },
    { author: "ed", message: "Shorten sessions", files: { "src/auth/session.ts": session(12) } },
  ],
  files: { CODEOWNERS: "/src/auth/ @bo @ed\n", [`.${kind}/usher.yml`]: "approve: { upTo: low }\n" },
};

const start =
  kind === "gitlab" ? (await import("./gitlab/index.ts")).startGitLab : (await import("./github/index.ts")).startGitHub;
const forge: FakeForge = await start(demo);
const pulls = [
  forge.openPull({ title: "Mend a typo", files: { "docs/guide.md": "# Guide\n\nPut things in the cart.\n" } }),
  forge.openPull({ title: "Raise the tax", files: { "src/cart/total.ts": total(1.25) } }),
  forge.openPull({ title: "Lengthen sessions", files: { "src/auth/session.ts": session(720) } }),
  forge.openPull({
    title: "Try discounts",
    draft: true,
    files: { "src/cart/discount.ts": "export const off = 0.1;\n" },
  }),
];
forge.server.hook = ({ write, method, path }) => void (write && console.log(`  ${method} ${path}`));

const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const variables = Object.entries({ ...forge.env, USHER_CACHE_DIR: join(scratch, "cache") }).map(
  ([name, value]) => `${name}='${value}'`,
);
console.log(`A fake forge is at ${forge.server.url}, with these open in ${forge.repository}:

${pulls.map((number) => `  ${number}  ${forge.pull(number).title}`).join("\n")}

In another terminal:

  usher() { ${variables.join(" ")} node '${cli}' "$@"; }
  usher plan 3
  usher run 3
  usher run --all

Writes are shown here as they come. Ctrl-C stops it, and nothing is kept.
`);
