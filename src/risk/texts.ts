import type { ChangedFile, Version } from "../model/change.ts";
import type { Repo } from "../model/repo.ts";
import { type FileTexts, MAX_FILE_BYTES } from "./content/index.ts";

/** Past these, nothing is read and the change needs a person. */
const MAX_FILES = 300;
const MAX_TOTAL_BYTES = 8 * 1024 * 1024;
const BATCH = 40;

// Lenient decoding gives every bad byte the same replacement, which would make different files look alike.
const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

type Side = { readonly text?: string; readonly problem?: string };
export type Reading = { readonly texts: FileTexts } | { readonly problem: string };

export function decode(bytes: Uint8Array | undefined): Side {
  if (!bytes) return { problem: `is larger than ${Math.round(MAX_FILE_BYTES / 1024)} KB or missing from the clone` };
  if (bytes.includes(0)) return { problem: "is binary" };
  try {
    return { text: strict.decode(bytes) };
  } catch {
    return { problem: "is not valid UTF-8" };
  }
}

/** Both texts of each file, or why the change is too large to read. */
export async function readTexts(
  repo: Repo,
  files: readonly ChangedFile[],
): Promise<Map<ChangedFile, Reading> | string> {
  if (files.length > MAX_FILES) return `more than ${MAX_FILES} files changed`;
  const readings = new Map<ChangedFile, Reading>();
  let total = 0;
  for (let start = 0; start < files.length; start += BATCH) {
    const batch = files.slice(start, start + BATCH);
    const oids = batch.flatMap(({ before, after }) => [before?.oid ?? [], after?.oid ?? []].flat());
    const blobs = await repo.blobs(oids, MAX_FILE_BYTES);
    total += blobs.reduce((sum, blob) => sum + (blob?.length ?? 0), 0);
    if (total > MAX_TOTAL_BYTES) return `the changed files hold more than ${MAX_TOTAL_BYTES / 1024 / 1024} MB`;
    const side = (version?: Version): Side => (version ? decode(blobs[oids.indexOf(version.oid)]) : {});
    for (const file of batch) {
      const [before, after] = [side(file.before), side(file.after)];
      const problem = after.problem ?? before.problem;
      const texts = { path: file.path, previousPath: file.previousPath, before: before.text, after: after.text };
      readings.set(file, problem ? { problem } : { texts });
    }
  }
  return readings;
}
