import { posix } from "node:path";
import { extensionOf, folderOf, nameOf, quoted, stemOf, withoutExtension } from "../places/words.ts";
import { javascript } from "./javascript.ts";
import { type Candidate, captures, endsWithPath, type Language, type Target } from "./language.ts";

function mentions(names: readonly string[], before = "\\b", after = "\\b"): (code: string) => boolean {
  const pattern = new RegExp(`${before}(?:${names.map(quoted).join("|")})${after}`);
  return (code) => names.length > 0 && pattern.test(code);
}

function pythonImports({ path, code }: Candidate): string[] {
  const locate = (dotted: string): string => {
    const dots = /^\.*/.exec(dotted)?.[0].length ?? 0;
    const rest = dotted.slice(dots).replaceAll(".", "/");
    return dots > 0 ? posix.join(folderOf(path), "../".repeat(dots - 1), rest) : rest;
  };
  const names = (list: string): string[] => list.split(",").flatMap((item) => /[\w.]+/.exec(item)?.[0] ?? []);
  const froms = [...code.matchAll(/^[ \t]*from\s+([\w.]+)\s+import\s+(\([^)]{0,4000}\)|(?:.*\\\n){0,50}.*)/gm)];
  return [
    ...froms.flatMap(([, from = "", list = ""]) => [
      locate(from),
      ...names(list).map((name) => posix.join(locate(from), name)),
    ]),
    ...captures(code, /^[ \t]*import\s+(.+)/gm)
      .flatMap(names)
      .map(locate),
    // Frameworks name modules, and things in them, in strings.
    ...captures(code, /["'](\w+(?:\.\w+)+)["':]/g)
      .map(locate)
      .flatMap((named) => [named, folderOf(named)].filter((module) => module.includes("/"))),
  ].map((module) => module.replace(/\/$/, ""));
}

const python: Language = {
  extensions: [".py", ".pyi"],
  probe({ path }, layout) {
    const module = withoutExtension(path).replace(/\/__init__$/, "");
    const packages = new Set(layout.paths.filter((file) => file.endsWith("/__init__.py")).map(folderOf));
    // `import json` does not mean shop/json.py: an absolute import starts outside every package.
    const leadsHere = (named: string, from: string): boolean => {
      const root = module.slice(0, Math.max(0, module.length - named.length - 1));
      return endsWithPath(module, named) && (!packages.has(root) || named.includes("/") || root === folderOf(from));
    };
    const isTagLibrary = nameOf(folderOf(path)) === "templatetags";
    const loadsTags = mentions(isTagLibrary ? [nameOf(module)] : [], "\\{% ?load [^%]{0,200}\\b");
    return {
      needles: [nameOf(module)],
      neighbours: stemOf(path) === "__init__" ? layout.below(module) : [],
      among: isTagLibrary ? [".py", ".html"] : [".py"],
      uses: (candidate) =>
        loadsTags(candidate.code) || pythonImports(candidate).some((named) => leadsHere(named, candidate.path)),
      forwards: (candidate) => stemOf(candidate.path) === "__init__",
    };
  },
};

const go: Language = {
  extensions: [".go"],
  async probe({ path, text, symbols }, layout) {
    const folder = folderOf(path);
    const manifest = layout.nearest(path, "go.mod");
    const module = manifest && /^module\s+"?([^\s"]+)/m.exec(await layout.setting(manifest))?.[1];
    const address = module
      ? `"${posix.join(module, posix.relative(`/${folderOf(manifest)}`, `/${folder}`))}"`
      : `/${folder}"`;
    const names = symbols.length > 0 ? symbols : captures(text, /^(?:func(?: \(.*?\))?|type|var|const) (\w+)/gm);
    const named = mentions(names);
    return {
      needles: [address, ...names],
      among: [".go"],
      uses: ({ path: from, code }) => (folderOf(from) === folder ? named(code) : code.includes(address)),
    };
  },
};

const rust: Language = {
  extensions: [".rs"],
  async probe({ path, text, symbols }, layout) {
    const stem = stemOf(path);
    const manifest = layout.nearest(path, "Cargo.toml");
    const crate = manifest && /^name\s*=\s*"(.+)"/m.exec(await layout.setting(manifest))?.[1]?.replaceAll("-", "_");
    const name = stem === "lib" ? (crate ?? stem) : stem === "mod" ? nameOf(folderOf(path)) : stem;
    const home = stem === "mod" || stem === "lib" ? folderOf(path) : withoutExtension(path);
    const word = quoted(name);
    const used = new RegExp(`\\b${word}::|\\buse\\s[^;]{0,2000}\\b${word}\\b|["/]${quoted(nameOf(path))}"`);
    const inCrate = (from: string): boolean => layout.packageOf(from) === layout.packageOf(path);
    // A macro, or a method of a type that is declared elsewhere, is used without the name of its module.
    const macros = captures(text, /\bmacro_rules! (\w+)/g);
    const declared = captures(text, /\b(?:struct|enum|union|trait|type) (\w+)/g);
    const types = symbols.filter((symbol) => /^[A-Z]/.test(symbol) && !declared.includes(symbol));
    const [callsMacro, namesType] = [mentions(macros, "\\b", "!"), mentions(types)];
    return {
      needles: [name, ...macros, ...types],
      neighbours: layout.below(home),
      among: [".rs"],
      uses: ({ path: from, code }) =>
        ((inCrate(from) || !crate || code.includes(crate)) &&
          (used.test(code) || callsMacro(code) || namesType(code))) ||
        (stem === "lib" && inCrate(from) && /\bcrate::(\{|\*|[A-Z]|\w+[(;])/.test(code)) ||
        (folderOf(from) === home && /^use super::/m.test(code)),
      forwards: ({ code }) => new RegExp(`\\bpub(\\(\\w+\\))?\\s+use\\s[^;]{0,2000}\\b${word}\\b`).test(code),
    };
  },
};

const HEADERS = [".h", ".hh", ".hpp", ".hxx", ".inc", ".inl"];
const C_FILES = [".c", ".cc", ".cpp", ".cxx", ".m", ".mm", ...HEADERS];

/** A function or variable defined at the margin. In capitals a name before a bracket is a macro's. */
const DEFINED =
  /^(?!static\b|typedef\b|extern\b|using\b)(?=[A-Za-z_])[^\n=(;{]*?\b(\w{3,})(?: ?(?:\[\w*\] ?)?=|(?= ?\()(?<=[a-z]\w*)(?!.*;$))/gm;

const c: Language = {
  extensions: C_FILES,
  probe({ path, text, symbols }, layout) {
    const isHeader = HEADERS.includes(extensionOf(path));
    // A source file is used through the header of its name, or by calls to the functions that changed.
    const files = [nameOf(path), ...(isHeader ? [] : HEADERS.map((extension) => stemOf(path) + extension))];
    const isStatic = (name: string): boolean =>
      new RegExp(`^static\\b[^;{(]{0,200}\\b${quoted(name)}\\s*\\(`, "m").test(text);
    const isExported = (name: string): boolean => name !== "main" && !isStatic(name);
    // With no such header, a change to what the file keeps to itself reaches others through all that it defines.
    const isHidden =
      !isHeader &&
      (symbols.length === 0 || symbols.some(isStatic)) &&
      !layout.paths.some((file) => file !== path && files.includes(nameOf(file)));
    const defined = isHidden ? captures(text, DEFINED) : [];
    const functions = isHeader ? [] : [...new Set([...symbols, ...defined])].filter(isExported);
    const includes = mentions(files, '#\\s*(?:include|import)\\s*["<](?:[\\w./-]*/)?', '[">]');
    const calls = mentions(functions, "\\b", "\\s*\\(");
    const declares = mentions(functions, "\\bextern\\b[^;(]{0,200}\\b");
    // A table of handlers or a callback is handed on, and never called by its name.
    const passes = mentions(functions, "[&(,={]\\s{0,99}");
    return {
      needles: [...files, ...functions],
      among: C_FILES,
      uses: ({ path: from, code }) =>
        includes(code) ||
        (!HEADERS.includes(extensionOf(from)) && [calls, declares, passes].some((names) => names(code))),
      forwards: ({ path: from }) => HEADERS.includes(extensionOf(from)),
    };
  },
};

/** Languages in which a type is used by its name, often with no import. */
function byName(
  extensions: readonly string[],
  templates: readonly string[],
  otherNames?: (target: Target) => string[],
): Language {
  return {
    extensions,
    probe(target, layout) {
      const { path, text } = target;
      const stem = stemOf(path);
      const declared = captures(
        text,
        /(?:^|[@)\]])[\w \t]*\b(?:class|interface|enum|record|struct|trait|module|object)\s+(?:\w+::)*([A-Z]\w*)/gm,
      );
      const namespaces = extensionOf(path) === ".rb" ? captures(text, /^[ \t]*module +(\w+)/gm) : [];
      const isOwn = (name: string): boolean => name.toLowerCase() === stem.replaceAll("_", "").toLowerCase();
      const types = declared.filter((name) => isOwn(name) || !namespaces.includes(name) || !declared.some(isOwn));
      // Callers of an implementation name only its interface.
      const parents = captures(text, /\bclass\s+\w+[^{\n]*?(?:\bimplements\b|\s:\s)([^{\n]+)/g).flatMap(
        (list) => list.match(/\w+/g) ?? [],
      );
      const interfaces = parents.filter((name) =>
        layout.paths.some((file) => file.endsWith(`/${name}${extensionOf(path)}`)),
      );
      const names = [...new Set([...types, ...interfaces, ...(otherNames?.(target) ?? [])])];
      const named = mentions(names);
      const required = mentions([stem], "\\b(?:require|include|load)\\w*\\b.*[\"'/]", "(?:\\.\\w+)?[\"']");
      return {
        needles: [...names, stem],
        among: [...extensions, ...templates],
        uses: ({ code }) => named(code) || required(code),
      };
    },
  };
}

const LANGUAGES: readonly Language[] = [
  javascript,
  python,
  go,
  rust,
  c,
  byName([".java", ".kt", ".scala"], [".jsp"]),
  // Extension methods, and attributes, which are written without their suffix.
  byName([".cs"], [".cshtml", ".razor"], ({ text }) => [
    ...captures(text, /\b(\w+)(?:<[\w, ]+>)?\(\s*this\s/g),
    ...captures(text, /\bclass (\w+)Attribute\b/g),
  ]),
  // Rails hands every method of a helper to every view.
  byName([".rb"], [".erb", ".haml", ".slim", ".rake"], ({ path, text }) => [
    ...captures(text, path.endsWith("_helper.rb") ? /^[ \t]*def (\w+)\b(?!\.)/gm : /^def (\w+)/gm),
    ...captures(text, /^[ \t]*([A-Z]\w*) = (?:Struct|Data|Class|Module)\./gm),
  ]),
  // Helpers are often indented, under a `function_exists`.
  byName([".php"], [".phtml"], ({ text }) => [
    ...captures(text, /^function\s+(\w+)/gm),
    ...captures(text, /\bfunction_exists\(["'](\w+)["']\)\)\s*[{:]\s*function\b/g),
  ]),
];

/** These have no imports: a script is used by whatever names its path. */
export const SHELLS = [".sh", ".bash"];
export const SOURCE_EXTENSIONS = LANGUAGES.flatMap(({ extensions }) => extensions);

export function languageOf(path: string): Language | undefined {
  return LANGUAGES.find(({ extensions }) => extensions.includes(extensionOf(path)));
}
