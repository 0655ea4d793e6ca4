// Paths, titles and names are the users' own. Each medium has one function here that keeps them text.

/** Controls, line separators and the invisible marks that reorder or hide text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/gu;

/** One line with nothing that a terminal would obey. Every other escape starts from this. */
export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A line of a CI log that cannot be taken for a workflow command, wherever it stands. */
export function logLine(text: string): string {
  return oneLine(text)
    .replace(/^(\s*):(?=:)/, "$1: ")
    .replaceAll("##[", "# #[");
}

export function html(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A Markdown code span, inside which nothing links, mentions or formats. */
export function code(text: string): string {
  const content = oneLine(text).replaceAll("<!--", "<! --");
  const longest = (content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  const pad = longest > 0 || content.trim() !== content || content === "" ? " " : "";
  return `${fence}${pad}${content}${pad}${fence}`;
}

/** A word that a forge or Markdown might act on: a mention, reference, link, emoji, markup or quick action. */
const LIVE_WORD = /[@#!$%&~^*_`<>[\]{}|\\/+=]|:\S|www\.|^-|\bGH-\d/i;

function words(text: string, plain: (word: string) => string, quoted: (word: string) => string): string {
  return oneLine(text).replace(/\S+/g, (word) => {
    const [, open = "", core = "", close = ""] = /^([("']*)(.*?)([)"',.;:]{0,3})$/.exec(word) ?? [];
    return LIVE_WORD.test(core) ? `${plain(open)}${quoted(core)}${plain(close)}` : plain(word);
  });
}

/** A sentence for Markdown. Forges find mentions after rendering, so live words go into code spans, not behind backslashes. */
export function markdown(text: string): string {
  return words(text, String, code);
}

/** The same inside an HTML block of a comment. */
export function markdownHtml(text: string): string {
  return words(text, html, htmlCode);
}

export function htmlCode(text: string): string {
  return `<code>${html(text)}</code>`;
}

/** A deliberate mention. Anything that is not plainly one account or team stays text. */
export function mention(name: string): string {
  return /^\w[\w.-]*(\/[\w.-]+)*$/.test(name) && !/^(all|here|everyone)$/i.test(name) ? `@${name}` : code(name);
}

export function slack(text: string): string {
  return oneLine(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** A GitHub Actions workflow command such as `::error file=a,line=1::text`. */
export function workflowCommand(
  name: string,
  properties: Readonly<Record<string, string | number | undefined>>,
  message: string,
): string {
  const data = (text: string): string =>
    text
      .split("\n")
      .map((line) => oneLine(line).replaceAll("%", "%25"))
      .join("%0A");
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${data(String(value)).replaceAll(":", "%3A").replaceAll(",", "%2C")}`);
  return `::${name}${pairs.length > 0 ? ` ${pairs.join(",")}` : ""}::${data(message)}`;
}

/** For a title, where little is markup but a forge still finds mentions. */
export function withoutMentions(text: string): string {
  return oneLine(text)
    .replaceAll("`", "'")
    .replace(/\S+/g, (word) => (word.includes("@") ? code(word) : word));
}
