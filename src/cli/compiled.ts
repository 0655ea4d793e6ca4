import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

type Program = typeof import("./program.ts");

/** V8 checks little before it trusts bytecode, so the name ties it to the very Node that made it. */
export function bytecodeFile(folder: string): string {
  const { version, platform, arch, execPath } = process;
  return join(folder, `program-${version}-${platform}-${arch}-${statSync(execPath).size}.bytecode`);
}

/**
 * The bundled program, from the bytecode that the build left beside it if this is the same Node. That spares a tenth of
 * a plan's time. Nothing is written at run time, so no cache folder ever supplies code.
 */
export function compiledProgram(folder: string, require: NodeJS.Require): { program: Program; script: Script } {
  const [filename, bytecode] = [join(folder, "program.js"), bytecodeFile(folder)];
  const script = new Script(`(function(module,require,__filename,__dirname){${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const module = { exports: {} as Program };
  script.runInThisContext()(module, require, filename, folder);
  return { program: module.exports, script };
}
