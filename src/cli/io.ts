import { logLine } from "../render/escape.ts";
import { type Style, styleFor } from "../render/style.ts";

/** For standard output. */
export const style: Style = styleFor(process.stdout.isTTY === true, process.env);

/** Prints text that is already escaped. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
}

/** A message for people, on standard error so that `--json` stays clean. */
export function tell(message: string): void {
  process.stderr.write(`${message.split("\n").map(logLine).join("\n")}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`warning: ${logLine(warning)}`);
}

/** One line on a terminal that redraws itself. In a log it is written at every tenth. */
export function progress(label: string): { update(done: number, total: number): void; end(): void } {
  const live = process.stderr.isTTY === true;
  let shownTenth = 0;
  return {
    update(done, total) {
      const share = total > 0 ? Math.min(done / total, 1) : 0;
      const tenth = Math.floor(share * 10);
      if (live) process.stderr.write(`\r\x1b[K${label} [${"#".repeat(share * 30).padEnd(30, ".")}] ${done}/${total}`);
      else if (tenth > shownTenth && total >= 20) tell(`${label} ${done}/${total}`);
      shownTenth = tenth;
    },
    end() {
      if (live) process.stderr.write("\r\x1b[K");
    },
  };
}
