import { linesOf, type Verdict } from "../judge/change.ts";

export function scoreOf({ files }: Verdict): number {
  const lines = linesOf(files.filter(({ behaviour }) => behaviour));
  return lines / (lines + 200);
}
