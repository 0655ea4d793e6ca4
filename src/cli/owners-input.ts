import { statSync } from "node:fs";
import { isAbsolute, posix, relative, sep } from "node:path";
import { StringDecoder } from "node:string_decoder";
import type { WorkTree } from "../forge/local/work-tree.ts";
import { InputError } from "../model/errors.ts";

const BOM = 0xfeff;
const CR = 0x0d;
const C_ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };

/** git puts a path with unusual characters in quotes, with its bytes in octal. */
function unquoted(line: string): string {
  if (line[0] !== '"' || !line.endsWith('"') || !line.includes("\\")) return line;
  const bytes = Buffer.from(line.slice(1, -1))
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (C_ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, "latin1").toString();
}

function pathsOn(lines: readonly string[]): string[] {
  const paths: string[] = [];
  for (const line of lines) {
    if (line === "") continue;
    const path = line.slice(
      line.charCodeAt(0) === BOM ? 1 : 0,
      line.charCodeAt(line.length - 1) === CR ? -1 : undefined,
    );
    if (path !== "") paths.push(unquoted(path));
  }
  return paths;
}

/** Neither mark starts a character of UTF-8, so one byte is enough to tell. */
function decoderFor(firstByte: number | undefined): Pick<StringDecoder, "write" | "end"> {
  // Unlike a streaming TextDecoder, it keeps ASCII at one byte a character, which every later step gains from.
  if (firstByte !== 0xff && firstByte !== 0xfe) return new StringDecoder("utf8");
  const decoder = new TextDecoder(firstByte === 0xff ? "utf-16le" : "utf-16be");
  return { write: (chunk: Buffer) => decoder.decode(chunk, { stream: true }), end: () => decoder.decode() };
}

/** The paths on a stream, as they come. */
export async function* pathsFrom(stream: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  let unfinished = "";
  for await (const chunk of stream) {
    decoder ??= decoderFor(chunk[0]);
    const lines = decoder.write(chunk).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield pathsOn(lines);
  }
  yield pathsOn([unfinished + (decoder?.end() ?? "")]);
}

/** Perhaps absolute, or with a part that is empty, `.` or `..`. */
const UNTIDY = /^[./]|\/[./]|^\w:/;

/** A path as typed in the current folder, from the root. A leading slash that leads elsewhere stands for the root. */
export function fromRoot(typed: string, { root, prefix }: Pick<WorkTree, "root" | "prefix">): string {
  const path = sep === "/" ? typed : typed.replaceAll(sep, "/");
  if (!UNTIDY.test(path)) return prefix + path;
  const within = isAbsolute(path) ? relative(root, path).replaceAll(sep, "/") : posix.join(prefix, path);
  if (!/^\.\.(\/|$)/.test(within)) return within.replace(/^\.\/?$/, "");
  if (path.startsWith("/")) return posix.normalize(path).slice(1);
  throw new InputError(`"${typed}" lies outside ${root}.`);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The arguments, with the tracked files in place of each folder. For scripts only a final slash or dot makes one. */
export async function pathsNamed(typed: readonly string[], tree: WorkTree, forScript: boolean): Promise<string[]> {
  const folders = typed.map((path) => /(\/|(^|\/)\.\.?)$/.test(path) || (!forScript && isFolder(path)));
  const tracked = folders.includes(true) ? await tree.tracked() : [];
  return typed.flatMap((path, index) => {
    if (!folders[index]) return [path];
    const folder = fromRoot(path, tree).replace(/([^/])$/, "$1/");
    const inside = tracked.filter((file) => file.startsWith(folder));
    if (inside.length === 0) return folder === tree.prefix ? [] : [path.replace(/\/?$/, "/")];
    return inside.map((file) =>
      file.startsWith(tree.prefix) ? file.slice(tree.prefix.length) : posix.relative(`/${tree.prefix}`, `/${file}`),
    );
  });
}
