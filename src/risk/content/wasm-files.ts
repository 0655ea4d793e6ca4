import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { once } from "../../once.ts";

const VSCODE = "@vscode/tree-sitter-wasm/wasm";

/** Where each WebAssembly file comes from. The build copies them beside the bundle, under their own names. */
export const WASM_FILES = {
  runtime: "web-tree-sitter/web-tree-sitter.wasm",
  postgres: "libpg-query/wasm/libpg-query.wasm",
  bash: `${VSCODE}/tree-sitter-bash.wasm`,
  c: "tree-sitter-c/tree-sitter-c.wasm",
  cpp: `${VSCODE}/tree-sitter-cpp.wasm`,
  csharp: `${VSCODE}/tree-sitter-c-sharp.wasm`,
  css: `${VSCODE}/tree-sitter-css.wasm`,
  go: `${VSCODE}/tree-sitter-go.wasm`,
  hcl: "@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-hcl.wasm",
  java: `${VSCODE}/tree-sitter-java.wasm`,
  javascript: `${VSCODE}/tree-sitter-javascript.wasm`,
  php: `${VSCODE}/tree-sitter-php.wasm`,
  python: `${VSCODE}/tree-sitter-python.wasm`,
  ruby: `${VSCODE}/tree-sitter-ruby.wasm`,
  rust: `${VSCODE}/tree-sitter-rust.wasm`,
  tsx: `${VSCODE}/tree-sitter-tsx.wasm`,
  typescript: `${VSCODE}/tree-sitter-typescript.wasm`,
} as const;

export type WasmName = keyof typeof WASM_FILES;

export function wasmPath(name: WasmName): string {
  const origin = WASM_FILES[name];
  const bundled = join(import.meta.dirname, origin.slice(origin.lastIndexOf("/") + 1));
  return existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(origin);
}

/** V8 would optimise each parser in the background, which takes seconds and holds up the exit. */
export const compileQuickly = once(() => setFlagsFromString("--liftoff-only"));
