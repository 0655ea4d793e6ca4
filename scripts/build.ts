import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { configSchema } from "../src/policy/usher/schema.ts";
import { bundle } from "./bundle.ts";
import { thirdPartyNotices } from "./notices.ts";
import { copyParsers } from "./parsers.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

rmSync("dist", { recursive: true, force: true });

const shipped = [...(await bundle("dist", version)), ...copyParsers("dist")];
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", thirdPartyNotices(shipped));

// The command runs without it, only slower, so a machine on which this fails still gets a build.
spawnSync(process.execPath, ["--import", "tsx", "scripts/bytecode.ts"], { stdio: ["ignore", "ignore", "inherit"] });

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
writeFileSync("dist/types/package.json", '{ "type": "module" }\n');
