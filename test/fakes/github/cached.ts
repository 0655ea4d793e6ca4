import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A cut-down copy of one of GitHub's published files, kept in the temporary folder as the whole is slow to parse. */
export function trimmed(packageFile: string, key: string, trim: (whole: string) => string): string {
  const source = fileURLToPath(new URL(`../../../node_modules/${packageFile}`, import.meta.url));
  const name = createHash("sha1")
    .update(`${source} ${statSync(source).size} ${key} ${trim}`)
    .digest("hex");
  const copy = join(tmpdir(), `usher-fake-${name}`);
  if (existsSync(copy)) return readFileSync(copy, "utf8");
  const text = trim(readFileSync(source, "utf8"));
  writeFileSync(`${copy}.${process.pid}`, text);
  renameSync(`${copy}.${process.pid}`, copy);
  return text;
}
