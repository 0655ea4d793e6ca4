import { formatOrigin } from "../model/finding.ts";
import type { Rule } from "../model/rules.ts";
import { remembered } from "../once.ts";
import type { Ownership } from "../policy/owners/ownership.ts";
import { logLine } from "./escape.ts";
import type { Style } from "./style.ts";
import { type Cell, table } from "./table.ts";

export interface Owned {
  readonly path: string;
  readonly ownership: Ownership;
}

/** Turns one batch of paths into whole lines. */
export type OwnersRenderer = (batch: readonly Owned[]) => string;

export function ownersJson(): OwnersRenderer {
  const endings = new Map<Ownership, string>();
  const endingOf = ({ required, optional, rules }: Ownership): string =>
    JSON.stringify({ required, optional, rules: [...new Set(rules.map(({ origin }) => formatOrigin(origin)))] }).slice(
      1,
    );
  return (batch) => {
    let lines = "";
    for (const { path, ownership } of batch) {
      lines += `{"path":${JSON.stringify(path)},${remembered(endings, ownership, () => endingOf(ownership))}\n`;
    }
    return lines;
  };
}

function ownersText({ require, notify }: Rule): string[] {
  const names = require?.from.join(" ");
  return [
    ...(require ? [require.approvals === 1 ? `${names}` : `${require.approvals} of ${names}`] : []),
    ...(notify ? [`${notify.join(" ")} (optional)`] : []),
  ];
}

/** One row for each rule. A line that takes owners away is shown only where it leaves nobody. */
function cellsOf({ rules, required }: Ownership, style: Style): Cell[][] {
  const source = ({ origin, name }: Rule): Cell => ({
    text: logLine(formatOrigin(origin) + (name ? ` [${name}]` : "")),
    paint: style.dim,
  });
  const rows = rules.flatMap((rule) => ownersText(rule).map((text) => [{ text: logLine(text) }, source(rule)]));
  if (required.length > 0) return rows;
  const cleared = rules.find((rule) => ownersText(rule).length === 0);
  return [[{ text: "(unowned)", paint: style.yellow }, ...(cleared ? [source(cleared)] : [])], ...rows];
}

export function ownersTable(style: Style): OwnersRenderer {
  const lineUp = table();
  const cells = new Map<Ownership, Cell[][]>();
  const heading = [["PATH", "OWNERS", "RULE"].map((text): Cell => ({ text, paint: style.bold }))];
  return (batch) => {
    const rows = batch.flatMap(({ path, ownership }) =>
      remembered(cells, ownership, () => cellsOf(ownership, style)).map((row) => [{ text: logLine(path) }, ...row]),
    );
    return lineUp([...heading.splice(0), ...rows]);
  };
}
