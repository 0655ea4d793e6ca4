import type { Git } from "./git.ts";

export interface GitObject {
  readonly oid: string;
  readonly type: string;
  readonly bytes: Buffer;
}

const NEWLINE = 10;

/**
 * Objects by any name that git knows, in the order asked, with one process. Undefined for one that is missing or larger
 * than `maxBytes`; such a one streams past and is never held.
 */
export async function readObjects(
  git: Git,
  names: readonly string[],
  maxBytes: number,
): Promise<(GitObject | undefined)[]> {
  const objects: (GitObject | undefined)[] = [];
  let header = "";
  let body: { oid: string; type: string; left: number; chunks?: Buffer[] } | undefined;

  function take(chunk: Buffer, at: number): number {
    if (body) {
      const end = Math.min(at + body.left, chunk.length);
      body.chunks?.push(chunk.subarray(at, end));
      body.left -= end - at;
      if (body.left > 0) return end;
      objects.push(
        body.chunks && { oid: body.oid, type: body.type, bytes: Buffer.concat(body.chunks).subarray(0, -1) },
      );
      body = undefined;
      return end;
    }
    const end = chunk.indexOf(NEWLINE, at);
    header += chunk.toString("latin1", at, end < 0 ? undefined : end);
    if (end < 0) return chunk.length;
    const [, oid, type = "", size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(header) ?? [];
    // A newline follows the contents.
    if (oid) body = { oid, type, left: Number(size) + 1, chunks: Number(size) <= maxBytes ? [] : undefined };
    else objects.push(undefined);
    header = "";
    return end + 1;
  }

  if (names.length === 0) return [];
  // A name with a line break names nothing, and must not be read as two.
  const input = names.map((name) => `${/[\r\n]/.test(name) ? "" : name}\n`).join("");
  await git.run(["cat-file", "--batch", "--buffer"], {
    input,
    onData(chunk) {
      for (let at = 0; at < chunk.length; ) at = take(chunk, at);
    },
  });
  return objects;
}
