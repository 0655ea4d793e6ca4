import { randomUUID } from "node:crypto";
import { realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../model/errors.ts";

/** Whole or not at all, so that a server never hands out half a page. A link is followed and stays a link. */
export async function savePage(file: string, page: string): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const existing = await stat(target).catch(() => undefined);
  // A rename would put a file in the place of a device or a pipe.
  if (file === "" || (existing && !existing.isFile()))
    throw new InputError(`"${file}" is not a file; give --html a file name such as report.html.`);
  const draft = join(dirname(target), `.usher-${randomUUID()}.tmp`);
  try {
    await writeFile(draft, page, { flag: "wx", mode: existing?.mode });
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const { code } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot write ${file} (${code}); choose a folder that exists and can be written.`, { cause });
  }
}
