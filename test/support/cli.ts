import { type ChildProcess, execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { CLEAN_ENV } from "./environment.ts";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
  onSpawn?: (child: ChildProcess) => void;
}

/** Runs the built command in a clean environment. `code` is null if it was killed. */
export function usher(args: string[], { cwd = CLEAN_ENV.HOME, env, input, onSpawn }: CliOptions = {}) {
  return new Promise<{ code: number | null; stdout: string; stderr: string; json(): any }>((done) => {
    const options = { cwd, env: { ...CLEAN_ENV, ...env }, maxBuffer: 1 << 28 };
    const child = execFile(process.execPath, [CLI, ...args], options, (_, stdout, stderr) =>
      done({ code: child.exitCode, stdout, stderr, json: () => JSON.parse(stdout) }),
    );
    child.stdin?.on("error", () => {}).end(input);
    onSpawn?.(child);
  });
}
