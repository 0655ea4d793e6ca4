// Each syntax as a plain regular expression: slow on hostile patterns, and easy to check by eye.

const quote = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

function nameSource(name: string): string {
  return name.replace(/\\.|\[[^\]]+\]|./gu, (piece) => {
    if (piece === "*") return "[^/]*";
    if (piece === "?") return "[^/]";
    return piece.startsWith("[") ? `(?!/)${piece.replace("[!", "[^")}` : quote(piece.replace(/^\\/, ""));
  });
}

/** Against the path with a slash after it, so that every name ends in one. */
function whole(parts: string[], path: string): boolean {
  const source = parts.map((part) => (part === "**" ? "(?:[^/]+/)*" : `${nameSource(part)}/`)).join("");
  return new RegExp(`^${source}$`, "u").test(`${path}/`);
}

function withoutBraces(text: string): string[] {
  const innermost = /\{([^{}]*)\}/.exec(text);
  if (!innermost) return [text];
  return innermost[1]!.split(",").flatMap((option) => withoutBraces(text.replace(innermost[0], () => option)));
}

/** As gitignore puts it: the pattern names the file or one of its folders. */
function codeowners(text: string, path: string): boolean {
  const body = text.replace(/^\/|\/$/g, "");
  const parts = (text.slice(0, -1).includes("/") ? body : `**/${body}`).split("/");
  const names = path.split("/");
  const folders = names.slice(1).map((_, index) => names.slice(0, index + 1).join("/"));
  if (text.endsWith("/")) return folders.some((folder) => whole(parts, folder));
  if (parts.at(-1) === "**") return whole([...parts, "*"], path);
  return [path, ...(parts.at(-1) === "*" ? [] : folders)].some((candidate) => whole(parts, candidate));
}

export const REFERENCE = {
  codeowners,
  glob: (text: string, path: string) => withoutBraces(text).some((one) => codeowners(one.replace(/^\.\//, "/"), path)),
  doublestar: (text: string, path: string) => withoutBraces(text).some((one) => whole(one.split("/"), path)),
  fnmatch(text: string, path: string) {
    const rewritten = (text.startsWith("/") ? text.slice(1) : `**/${text}`) + (text.endsWith("/") ? "**/*" : "");
    return whole(rewritten.replace(/(^|\/)\*\*$/, "$1*").split("/"), path);
  },
  prefix: (text: string, path: string) => path.startsWith(text),
};
