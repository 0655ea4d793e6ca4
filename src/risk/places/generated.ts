import type { RiskSettings } from "../../model/policy.ts";
import { matchesPath } from "../../policy/match/index.ts";

export const LOCKFILE =
  /(\.lock[b]?|\.lockfile|\.lock\.(json|hcl|ya?ml)|-lock\.(json|ya?ml)|(^|\/)(npm-shrinkwrap\.json|go\.(work\.)?sum|Package\.resolved))$/;
export const VENDORED = /(^|\/)(vendor|vendored|node_modules|third[_-]?party|3rdparty|\.yarn)\//i;
const BUILT =
  /(^|\/)(dist|generated|__generated__|__snapshots__)\/|(^|\/)zz_generated[^/]*$|[._](generated|gen|pb|pb\.gw|pb2|pb2_grpc|min|g|designer)\.\w+$|\.(snap|[cm]?js\.map|css\.map)$/i;

/** By its name or the base's policy. What a file says of itself counts for nothing, as its author wrote that too. */
export function isGenerated(path: string, settings: RiskSettings): boolean {
  return LOCKFILE.test(path) || VENDORED.test(path) || BUILT.test(path) || matchesPath(settings.generated, path);
}
