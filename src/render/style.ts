import picocolors from "picocolors";
import type { Environment } from "../environment.ts";
import type { Tier } from "../model/risk.ts";

export type Style = ReturnType<typeof picocolors.createColors>;

/** Colour goes to a terminal alone, unless `FORCE_COLOR` asks for it. `NO_COLOR` has the last word. */
export function styleFor(isTerminal: boolean, env: Environment): Style {
  const forced = env.FORCE_COLOR !== undefined && env.FORCE_COLOR !== "0";
  return picocolors.createColors(!env.NO_COLOR && (forced || (isTerminal && env.TERM !== "dumb")));
}

export function tierColour(tier: Tier, style: Style): (text: string) => string {
  return { "very-low": style.green, low: style.green, medium: style.yellow, "medium-high": style.red, high: style.red }[
    tier
  ];
}

/** Labelled blocks with the labels in a column of their own. */
export function sections(rows: readonly (readonly [string, readonly string[]])[], style: Style): string {
  const shown = rows.filter(([, lines]) => lines.length > 0);
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  return shown
    .flatMap(([label, lines]) =>
      lines.map((line, index) => (index === 0 ? style.bold(label.padEnd(width)) : " ".repeat(width)) + line),
    )
    .join("\n");
}

/** Breaks text at spaces into lines of at most this width, where its words allow. */
export function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g")) ?? [];
}
