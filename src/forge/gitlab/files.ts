import * as z from "zod";
import { messageOf } from "../../model/errors.ts";
import type { FileSource } from "../../model/repo.ts";
import { type Api, hasStatus } from "./api.ts";
import { recalled, untilSuccess } from "./memo.ts";

const Entry = z.object({ path: z.string(), type: z.string() });

export function filesAt(api: Api, commit: string): FileSource {
  const contents = new Map<string, Promise<Uint8Array | undefined>>();
  const read = (path: string): Promise<Uint8Array | undefined> =>
    api
      .bytes(`${api.project}/repository/files/${encodeURIComponent(path)}/raw`, { ref: commit })
      .catch((error: unknown) => {
        // A commit or project that cannot be seen is a 404 too, and must not pass for a missing policy.
        if (hasStatus(error, 404) && messageOf(error).endsWith("(404 File Not Found).")) return undefined;
        throw error;
      });
  const list = untilSuccess(async () => {
    const entries = await api.list(`${api.project}/repository/tree`, Entry, { ref: commit, recursive: true });
    return entries.filter(({ type }) => type === "blob").map(({ path }) => path);
  });
  return {
    read: (path) => recalled(contents, path, () => read(path)),
    find: async (name) => (await list()).filter((path) => path === name || path.endsWith(`/${name}`)),
    list,
  };
}
