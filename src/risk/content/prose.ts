import { sameItems, surplus } from "./align.ts";
import type { Edit } from "./edit.ts";
import { type Findings, onlyHarmless } from "./findings.ts";

/** A kind of document, and how to find what in it runs when it is built or shown. */
export interface Prose {
  readonly name: string;
  readonly files: RegExp;
  readonly liveParts: (text: string) => string[] | Promise<string[]>;
}

const ACTIVE_HTML =
  /<(?:script|style|iframe)\b|<(?:object|embed|form|base|meta|link)[\s/][^<>=]{0,200}=|<\?php|<%|<!--#|[\s"'/]on[a-z]{3,30}\s{0,9}=|(?:[("'=<]|\]:)\s{0,9}(?:javascript:|vbscript:|data:text\/html)/i;
/** Site generators evaluate calls in templates, pull in files, and read front matter as code. */
const ACTIVE_TEMPLATE =
  /\{\{[^{}\n]{0,200}[\w\]]\(|\{%-? ?(?:set|import|exec|for|include ["']?[./]{1,2}\/)|^---(?:js|javascript|coffee)|^(?:--8<--|<<<) ["']?(?:\.\.|\/)/m;
const RUNNING_FENCE =
  /^\{(?:r|python|bash|sh|js|ojs|julia|eval-rst|code-cell|raw|include|exec\w*)\b|^mdx-code-block|^eval_rst|\bexec=/;
const MDX_CODE = /^(?:import|export)\b|\{/m;

/** The text without its code blocks, and those of them that are run. Asks a parser, as fences are easy to fake. */
async function withoutExamples(text: string, isMdx: boolean): Promise<{ body: string; running: string[] }> {
  const { MarkdownIt } = await import("../../libraries/markdown.ts");
  const parser = new MarkdownIt({ html: true }).disable(isMdx ? ["code", "inline"] : ["inline"]);
  const lines = text.split(/\r\n?|\n/);
  const running: string[] = [];
  for (const { type, map, info, content } of parser.parse(text, {})) {
    if (!map) continue;
    if (type === "fence" && RUNNING_FENCE.test(info.trim())) running.push(info + content);
    if (type === "fence" || type === "code_block") lines.fill("", map[0], map[1]);
    // Backticks quote nothing inside HTML or code, so only a paragraph free of both loses its spans.
    if (type === "inline" && !/[<{\\]|^(?:import|export)\b/m.test(content.replace(/`[^`\n]*`/g, ""))) {
      for (let row = map[0]; row < map[1]; row++) lines[row] = lines[row]?.replace(/`[^`]+`/g, "``") ?? "";
    }
  }
  return { body: lines.join("\n"), running };
}

/** The paragraphs that hold code, and those into which it runs on. */
function liveParagraphs(body: string, isMdx: boolean): string[] {
  const live: string[] = [];
  let [inScript, depth] = [false, 0];
  for (const paragraph of body.split(/\n[ \t]*\n/)) {
    const text = paragraph.trim();
    const code = isMdx ? text.replace(/\\[{}]|\{\/\*[^*]{0,2000}\*\/\}|\{#[\w-]+\}/g, "") : "";
    const isModule = /^(?:import|export)\b/m.test(code);
    if (inScript || depth > 0 || isModule || ACTIVE_HTML.test(text) || ACTIVE_TEMPLATE.test(text)) live.push(text);
    else if (code.includes("{")) {
      const isClosed = code.split("{").length === code.split("}").length;
      live.push(code.slice(code.indexOf("{"), isClosed ? code.lastIndexOf("}") + 1 : undefined));
    }
    const tag = text.match(/<\/?(?:script|style)\b/gi)?.at(-1);
    if (tag) inScript = !tag.startsWith("</");
    if (depth > 0 || isModule || code.includes("{")) {
      depth = Math.max(0, depth + code.split(/[{([]/).length - code.split(/[})\]]/).length);
    }
  }
  return live.filter((text) => text !== "");
}

const markdown = (isMdx: boolean) => async (text: string) => {
  const mayRun =
    ACTIVE_HTML.test(text) ||
    ACTIVE_TEMPLATE.test(text) ||
    /(?:```|~~~) ?(?:\{|mdx-|eval_|\w+ .{0,80}exec=)/.test(text);
  if (!mayRun && !(isMdx && MDX_CODE.test(text))) return [];
  const { body, running } = await withoutExamples(text, isMdx);
  return [...running, ...liveParagraphs(body, isMdx)];
};

const RST_DIRECTIVE =
  /\.\. +(?:\|[^|]{1,80}\| +)?(?:(?:raw|exec\w*|ipython|plot|jupyter-execute|(?:program|command)-output|runblock|ifconfig|test(?:code|setup|cleanup)|jinja) ?::|(?:literal)?include ?:: *(?:\/|\S{0,200}\.\.\/\.\.\/\.\.|\S{0,200}\.env)|role ?:: *\S{1,40}\(raw\))|^[ \t]*:(?:file|url): /i;

/** Each such directive with the indented lines that are its body. */
function restructuredText(text: string): string[] {
  const live: string[] = [];
  let indent: number | undefined;
  for (const line of text.split("\n")) {
    const column = line.search(/\S/);
    if (column < 0) continue;
    if (indent === undefined || column <= indent) indent = RST_DIRECTIVE.test(line) ? column : undefined;
    if (indent !== undefined) live.push(line.trimEnd());
  }
  return live;
}

function asciiDoc(text: string): string[] {
  const macros =
    /\b(?:sys[23]?|eval3?)::?.{0,200}|^include::(?:\/|https?:|\{|\S{0,200}\.\.\/\.\.\/\.\.).*|^:(?:docinfo|allow-uri-read).*/gm;
  return [...(text.match(macros) ?? []), ...(/\+\+\+|pass:|\[pass\]/.test(text) ? liveParagraphs(text, false) : [])];
}

const PROSE: readonly Prose[] = [
  { name: "Markdown", files: /\.(?:md|markdown|mdown|mdc)$/i, liveParts: markdown(false) },
  { name: "MDX", files: /\.mdx$/i, liveParts: markdown(true) },
  { name: "reStructuredText", files: /\.rst$/i, liveParts: restructuredText },
  { name: "AsciiDoc", files: /\.(?:adoc|asciidoc)$/i, liveParts: asciiDoc },
  {
    name: "text",
    files:
      /\.(?:txt|text|rdoc|pod|prompt|[1-9])$|(?:^|\/)(?:(?:README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CONTRIBUTORS|CONTRIBUTING|CREDITS|THANKS|CHANGES|CHANGELOG|HISTORY|NEWS|RELEASE[-_]NOTES|TODO|FAQ|INSTALL|KNOWN_BUGS)(?:-[A-Z\d]+)?|\.(?:cursor|windsurf|cline)rules)$/,
    // Requests by which a manual page runs a command.
    liveParts: (text) => text.match(/^\.(?:sy|pso|pi|opena?) .*/gm) ?? [],
  },
];

const READ_BY_TOOLS =
  /(?:^|\/)(?:(?:[\w.-]{0,60}[-_.])?(?:requirements|constraints)[^/]*|requirements\/.*|CMakeLists|robots|runtime|conanfile|meson_options)\.txt$/i;

export function proseOf(path: string): Prose | undefined {
  return READ_BY_TOOLS.test(path) ? undefined : PROSE.find(({ files }) => files.test(path));
}

export async function examineProse(edit: Edit, prose: Prose): Promise<Findings> {
  const [before, after] = [await prose.liveParts(edit.before.text), await prose.liveParts(edit.after.text)];
  if (surplus(after, before).length > 0 || (edit.after.text !== "" && !sameItems(before, after))) {
    const changed = [...surplus(before, after), ...surplus(after, before)].join("\n");
    return {
      hazards: [{ kind: "embedded-code", text: "changes code that runs when the page is built or shown" }],
      changedCode: changed,
      context: [],
      changedTokens: changed.split(/\s+/).length,
    };
  }
  const written = (lines: readonly string[]): string[] =>
    lines.map((line) => line.trimEnd()).filter((line) => line !== "");
  // Front matter counts only on the first line.
  const isLayout =
    sameItems(written(edit.before.lines), written(edit.after.lines)) &&
    edit.before.text.startsWith("---") === edit.after.text.startsWith("---");
  return onlyHarmless([isLayout ? "layout" : "prose"]);
}
