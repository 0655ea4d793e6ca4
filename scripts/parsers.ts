import { copyFileSync } from "node:fs";
import { basename, join } from "node:path";
import { WASM_FILES } from "../src/risk/content/wasm-files.ts";

/** Copies the parsers' WebAssembly files beside the bundle, and gives the paths that they came from. */
export function copyParsers(outdir: string): string[] {
  const files = Object.values(WASM_FILES).map((file) => join("node_modules", file));
  for (const file of files) copyFileSync(file, join(outdir, basename(file)));
  return files;
}
