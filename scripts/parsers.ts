import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { WASM_FILES } from "../src/risk/content/wasm-files.ts";

const packageOf = (file: string): string => file.split("/", file.startsWith("@") ? 2 : 1).join("/");

/** Copies the parsers' WebAssembly files beside the bundle, with their licences. */
export function copyParsers(outdir: string): void {
  const files = Object.values(WASM_FILES);
  for (const file of files) copyFileSync(join("node_modules", file), join(outdir, basename(file)));
  const notices = [...new Set(files.map(packageOf))].map((name) => {
    const covered = files.filter((file) => packageOf(file) === name).map((file) => basename(file));
    return `${name}: ${covered.join(", ")}\n\n${readFileSync(join("node_modules", name, "LICENSE"), "utf8")}`;
  });
  writeFileSync(join(outdir, "parser-licenses.txt"), notices.join("\n\n"));
}
