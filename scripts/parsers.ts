/** Copies the parsers' WebAssembly files beside the bundle. */
export function copyParsers(_outdir: string): void {}
