import type { Change } from "../model/change.ts";
import type { RiskSettings } from "../model/policy.ts";
import type { Size } from "../model/risk.ts";
import { isGenerated } from "./places/generated.ts";

/** Needs only the list of files, so it costs no clone. */
export function sizeOf(change: Change, settings: RiskSettings): Size {
  // A file cannot leave the count by taking a generated name.
  const files = change.files.filter(
    ({ path, previousPath = path }) => !isGenerated(path, settings) || !isGenerated(previousPath, settings),
  );
  const lines = files.reduce((sum, file) => sum + file.additions + file.deletions, 0);
  if (lines > 500 || files.length > 20) return "large";
  return lines > 150 || files.length > 8 ? "medium" : "small";
}
