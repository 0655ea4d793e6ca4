import { posix } from "node:path";
import { folderOf, nameOf, stemOf } from "../places/words.ts";
import { type Candidate, captures, endsWithPath, type Language } from "./language.ts";
import { ancestors, type Layout } from "./layout.ts";

const SCRIPTS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".vue", ".svelte", ".astro"];
const STYLES = [".css", ".scss", ".sass", ".less"];
const SPECIFIER =
  /\b(?:from|import|require|use|forward|url|URL|src=)\s*(?:\(\s*(?:\/\*.{0,200}?\*\/\s*)?)?["'`]([^"'`\n]+)["'`]/g;
const REEXPORT = /\bexport\s+(?:type\s+)?(?:\*|\{)|\bmodule\.exports\b|@(?:forward|import)\b/;
const ALIAS_FILE =
  /^([jt]sconfig[\w.-]*\.json|package\.json|deno\.jsonc?|\.babelrc|(vite|webpack|babel|rollup|next|nuxt|svelte|metro|craco)\.config\.\w+)$/;
/** `"@ui/*": ["src/ui/*"]` and `ui: resolve(__dirname, "src/ui")`, with an `exports` condition between them or not. */
const ALIAS =
  /["']?([@~#$.\w][\w@/*.-]{0,99})["']?\s*:\s*(?:\[\s*|\{\s*"\w+"\s*:\s*|[\w.]+\([\w. ,(]{0,40})?["']([\w./*@-]+)["']/g;
/** Vite's and Rollup's other form. */
const LISTED_ALIAS = /\bfind:\s*(["'][^"'\n]+["']),\s*replacement:/g;
const ENTRY = /^(\.\/)?((src|lib|source|dist|build)\/)?(index|main|mod)$/;

/** What stands in an import: "a/b/index.ts" and "a/b.js" are both "a/b". */
function moduleOf(path: string): string {
  const bare = path.replace(/\?.*$/, "").replace(/(\.d)?\.([cm]?[jt]sx?|vue|svelte|astro|s[ac]ss|less|css)$/, "");
  return bare.replace(/(^|\/)index$|\/$/, "").replace(/(^|\/)_(?=[^/]*$)/, "$1") || ".";
}

/** Sources stand in for what is built from them. */
const unbuilt = (path: string): string => path.replace(/(^|\/)(dist|build|lib|out)(\/(esm|cjs))?(?=\/|$)/, "$1src");

/** The bare specifiers that lead to a file, by path aliases and by its workspace package's name. */
async function aliasesOf(path: string, layout: Layout): Promise<Set<string>> {
  const module = moduleOf(path);
  const above = new Set(ancestors(path));
  const configs = layout.paths.filter((file) => above.has(folderOf(file)) && ALIAS_FILE.test(nameOf(file)));
  const aliases = new Set<string>();
  for (const [config, text] of await Promise.all(
    configs.map(async (file) => [file, await layout.setting(file)] as const),
  )) {
    const folder = folderOf(config);
    const name = nameOf(config) === "package.json" ? /"name"\s*:\s*"([^"]+)"/.exec(text)?.[1] : undefined;
    const root = posix.join(folder, /"baseUrl"\s*:\s*"([^"]*)"/.exec(text)?.[1] ?? ".");
    for (const [, key = "", value = ""] of text.replace(LISTED_ALIAS, "$1:").matchAll(ALIAS)) {
      const place = moduleOf(posix.join(root, value.replace(/\/?\*.*$/, "")));
      const home = [place, unbuilt(place)].find((start) => start === module || module.startsWith(`${start}/`));
      if (!home) continue;
      const isEntry = /^(main|module|types|exports|import|require|default|source)$/.test(key);
      const prefix = isEntry ? name : key.replace(/\/?\*.*$/, "").replace(/^\.(?=\/|$)/, name ?? ".");
      if (prefix && key !== "name" && key !== "baseUrl") aliases.add(prefix + module.slice(home.length));
    }
    if (!name) continue;
    const inside = posix.relative(`/${folder}`, `/${path}`).replace(/\.\w+$/, "");
    if (ENTRY.test(inside)) aliases.add(name);
    for (const sub of [inside, inside.replace(/^(src|lib)\//, "")]) aliases.add(moduleOf(`${name}/${sub}`));
  }
  return aliases;
}

export const javascript: Language = {
  extensions: [...SCRIPTS, ...STYLES],
  async probe({ path }, layout) {
    const module = moduleOf(path);
    const aliases = await aliasesOf(path, layout);
    const isStyle = STYLES.some((extension) => path.endsWith(extension));
    const leadsHere = (specifier: string, from: string): boolean => {
      if (!isStyle && STYLES.some((extension) => specifier.endsWith(extension))) return false;
      if (specifier.startsWith(".")) return moduleOf(posix.join(folderOf(from), specifier)) === module;
      const named = moduleOf(specifier);
      // An alias may be set where it cannot be read, so any prefix that looks like one is taken for one.
      return aliases.has(named) || endsWithPath(module, named.replace(/^([@~#$][\w-]*)?\/|^[~#$]/, ""));
    };
    const uses = ({ path: from, code }: Candidate): boolean =>
      captures(code, SPECIFIER).some((specifier) => leadsHere(specifier, from));
    const last = nameOf(module);
    const endings = [last, ...[...aliases].map(nameOf)].flatMap((name) => [..."\"'`./?"].map((end) => name + end));
    return {
      needles: endings,
      neighbours: stemOf(path) === "index" ? layout.below(folderOf(path)) : [],
      among: [...SCRIPTS, ".html", ...(isStyle ? STYLES : [])],
      uses,
      forwards: ({ path: from, code }) =>
        stemOf(from) === "index" ||
        code.split(";").some((statement) => REEXPORT.test(statement) && uses({ path: from, code: statement })),
    };
  },
};
