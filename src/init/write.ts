import { lstat, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../model/errors.ts";
import type { Setup } from "./setup.ts";

export type Written = Setup["files"][number] & {
  /** `kept`: a different file is there, and was left alone. */
  readonly outcome: "new" | "replaced" | "same" | "kept";
};

async function outcomeOf(file: string, text: string, force: boolean): Promise<Written["outcome"]> {
  if (!(await lstat(file).catch(() => undefined))) return "new";
  if ((await readFile(file, "utf8").catch(() => undefined)) === text) return "same";
  return force ? "replaced" : "kept";
}

/** Every file is written beside its place first, so that a failure leaves none of them half there. */
export async function writeSetup(
  root: string,
  { files }: Setup,
  { force = false, dryRun = false },
): Promise<Written[]> {
  const written = await Promise.all(
    files.map(async (file) => ({ ...file, outcome: await outcomeOf(join(root, file.path), file.text, force) })),
  );
  const due = written.filter(({ outcome }) => !dryRun && (outcome === "new" || outcome === "replaced"));
  const staged = (path: string): string => join(root, `${path}.${process.pid}.tmp`);
  try {
    for (const { path, text } of due) {
      await mkdir(dirname(staged(path)), { recursive: true });
      await writeFile(staged(path), text, { flag: "wx" });
    }
    for (const { path } of due) await rename(staged(path), join(root, path));
  } catch (cause) {
    await Promise.allSettled(due.map(({ path }) => rm(staged(path))));
    throw new InputError(`Cannot write the files: ${messageOf(cause)}.`, { cause });
  }
  return written;
}
