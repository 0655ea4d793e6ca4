import { createHash } from "node:crypto";
import { html } from "../../render/escape.ts";
import { type Cell, type Figure, NO_DATA, type Table, textOf, whole } from "../outline.ts";
import { STYLES } from "./styles.ts";

export interface Card {
  readonly table: Table;
  /** Markup from charts.ts. The table then folds away beneath it, unless `unfolded`. */
  readonly chart?: string;
  readonly unfolded?: boolean;
  /** Takes a row of its own. */
  readonly full?: boolean;
}

export interface Page {
  readonly kind: string;
  readonly repository: string;
  readonly subtitle: string;
  readonly notes: readonly string[];
  readonly figures: readonly Figure[];
  readonly cards: readonly (Card | null | undefined)[];
}

const ROWS_SHOWN = 10;

function cellMarkup(cell: Cell): string {
  const text = `<bdi>${html(textOf(cell)).replaceAll("/", "/<wbr>")}</bdi>`;
  const url = typeof cell === "string" ? undefined : cell.url;
  return url && /^https?:\/\//i.test(url) ? `<a href="${html(url)}">${text}</a>` : text;
}

function tableMarkup({ title, columns, numeric }: Table, rows: Table["rows"]): string {
  if (rows.length === 0) return "";
  const cellAt = (column: number, cell: Cell, scope?: "col" | "row"): string => {
    const [tag, kind] = [scope ? "th" : "td", numeric.includes(column) ? ' class="number"' : ""];
    return `<${tag}${scope ? ` scope="${scope}"` : ""}${kind}>${cellMarkup(cell)}</${tag}>`;
  };
  const head = columns.map((name, column) => cellAt(column, name, "col"));
  const body = rows.map((row) => row.map((cell, column) => cellAt(column, cell, column === 0 ? "row" : undefined)));
  const lines = body.map((cells) => `<tr>${cells.join("")}</tr>`).join("\n");
  return `<table aria-label="${html(title)}"><thead><tr>${head.join("")}</tr></thead><tbody>${lines}</tbody></table>`;
}

function cardMarkup({ table, chart = "", unfolded, full }: Card): string {
  const shown = chart && !unfolded ? 0 : ROWS_SHOWN;
  const rest = table.rows.slice(shown);
  const summary = shown === 0 ? "As a table" : `${whole(rest.length)} more`;
  return [
    `<section${full ? ' class="full"' : ""}><h2>${html(table.title)}</h2><p>${html(table.about)}</p>`,
    chart,
    tableMarkup(table, table.rows.slice(0, shown)),
    rest.length > 0 ? `<details><summary>${summary}</summary>${tableMarkup(table, rest)}</details>` : "",
    "</section>",
  ].join("");
}

function figureMarkup({ label, value, detail }: Figure): string {
  const amount = `<dd class="${value === null ? "absent" : "value"}">${html(value ?? NO_DATA)}</dd>`;
  return `<div><dt>${html(label)}</dt>${amount}<dd>${html(detail)}</dd></div>`;
}

/** One file that loads nothing and runs nothing. Its policy allows its own style sheet and no more. */
export function pageMarkup({ kind, repository, subtitle, notes, figures, cards }: Page): string {
  const styleHash = createHash("sha256").update(STYLES).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="x-dns-prefetch-control" content="off">
<title>${html(`${repository}: ${kind}`)}</title>
<style>${STYLES}</style>
</head>
<body><main>
<header><p class="kind">${html(kind)}</p><h1>${html(repository)}</h1><p>${html(subtitle).replace(/\d{4}-\d\d-\d\d/g, "<time>$&</time>")}</p></header>
${notes.length > 0 ? `<ul class="notes" aria-label="Notes">${notes.map((note) => `<li>${html(note)}</li>`).join("")}</ul>` : ""}
<dl>${figures.map(figureMarkup).join("\n")}</dl>
<div class="cards">${cards.flatMap((card) => (card ? cardMarkup(card) : [])).join("\n")}</div>
</main></body>
</html>
`;
}
