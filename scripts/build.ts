import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import * as z from "zod";
import { configSchema } from "../src/policy/usher/schema.ts";
import { copyParsers } from "./parsers.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

rmSync("dist", { recursive: true, force: true });

// Everything is bundled, so the package installs nothing. Chunks lie flat beside the entries and load on first use.
await build({
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  minify: true,
  legalComments: "none",
  define: {
    USHER_VERSION: JSON.stringify(version),
    __dirname: "import.meta.dirname",
    __filename: "import.meta.filename",
  },
  // Bundled CommonJS libraries expect it, and an ES module has none.
  banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);
copyParsers("dist");

const schema = z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });
writeFileSync("dist/usher.schema.json", `${JSON.stringify(schema, null, 2)}\n`);

if (!process.argv.includes("--no-types")) {
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
}
