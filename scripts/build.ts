import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import * as z from "zod";
import { configSchema } from "../src/policy/usher/schema.ts";
import { thirdPartyNotices } from "./notices.ts";
import { copyParsers } from "./parsers.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

rmSync("dist", { recursive: true, force: true });

// Everything is bundled, so the package installs nothing. Chunks lie flat beside the entries and load on first use.
const { metafile } = await build({
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", action: "src/action/main.ts" },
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
  metafile: true,
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);
const shipped = [...Object.keys(metafile.inputs), ...copyParsers("dist")];
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", thirdPartyNotices(shipped));

const schema = z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });
writeFileSync("dist/usher.schema.json", `${JSON.stringify(schema, null, 2)}\n`);

const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/all-types"];
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });

// Only the declarations that the library's entry leads to are public. A Set's loop takes in what is added meanwhile.
const reached = new Set(["index.d.ts"]);
for (const file of reached) {
  const text = readFileSync(join("dist/all-types", file), "utf8");
  for (const [, path] of text.matchAll(/"(\.[^"]*)\.ts"/g)) reached.add(join(dirname(file), `${path}.d.ts`));
  mkdirSync(dirname(join("dist/types", file)), { recursive: true });
  writeFileSync(join("dist/types", file), text.replace(/"(\.[^"]*)\.ts"/g, '"$1.js"'));
}
rmSync("dist/all-types", { recursive: true });
