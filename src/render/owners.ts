import { formatOrigin } from "../model/finding.ts";
import type { Rule } from "../model/rules.ts";
import { remembered } from "../once.ts";
import type { Ownership } from "../policy/owners/ownership.ts";
import { logLine } from "./escape.ts";
import type { Style } from "./style.ts";
import { type Cell, table } from "./table.ts";

/** Collects lines until they are taken. What `take` gives is good until the next `add`. */
export interface OwnersOutput {
  add(path: string, ownership: Ownership): void;
  take(): string | Uint8Array;
}

const OPENING = Buffer.from('{"path":"');
const NOT_PLAIN = /[^ !#-[\]-~]/;

/** Written as bytes into one buffer, as making and encoding a string for each line takes longer than matching. */
export function ownersJson(): OwnersOutput {
  const endings = new Map<Ownership, Buffer>();
  const addEnding = (ownership: Ownership): Buffer => {
    const { required, optional } = ownership;
    const rules = [...new Set(ownership.rules.map(({ origin }) => formatOrigin(origin)))];
    const ending = Buffer.from(`",${JSON.stringify({ required, optional, rules }).slice(1)}\n`);
    endings.set(ownership, ending);
    return ending;
  };
  let buffer = Buffer.alloc(1 << 18);
  let length = 0;
  const append = (bytes: Buffer): void => {
    buffer.set(bytes, length);
    length += bytes.length;
  };
  return {
    add(path, ownership) {
      const ending = endings.get(ownership) ?? addEnding(ownership);
      const escaped = NOT_PLAIN.test(path) ? Buffer.from(JSON.stringify(path).slice(1, -1)) : undefined;
      const needed = length + OPENING.length + (escaped ?? path).length + ending.length;
      if (needed > buffer.length) buffer = Buffer.concat([buffer], 2 * needed);
      append(OPENING);
      if (escaped) append(escaped);
      else length += buffer.write(path, length, "latin1");
      append(ending);
    },
    take() {
      const lines = buffer.subarray(0, length);
      length = 0;
      return lines;
    },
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

export function ownersTable(style: Style): OwnersOutput {
  const lineUp = table();
  const cells = new Map<Ownership, Cell[][]>();
  const heading = [["PATH", "OWNERS", "RULE"].map((text): Cell => ({ text, paint: style.bold }))];
  const rows: Cell[][] = [];
  return {
    add(path, ownership) {
      const first = { text: logLine(path) };
      for (const rest of remembered(cells, ownership, () => cellsOf(ownership, style))) rows.push([first, ...rest]);
    },
    take: () => (rows.length > 0 ? lineUp([...heading.splice(0), ...rows.splice(0)]) : ""),
  };
}
