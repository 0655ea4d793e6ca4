import type { RiskSettings } from "../../model/policy.ts";
import type { FileVerdict } from "../judge/file.ts";
import { harmlessText } from "../judge/harmless.ts";
import { isGenerated } from "../places/generated.ts";
import { type Features, featuresOf, type Setting } from "./features.ts";

/** A logistic regression, from scripts/fit-risk.ts. No weight is negative, so more change never scores lower. */
const WEIGHTS: Features = {
  size: 0.31,
  spread: 0.15,
  delicate: 0.33,
  fixed: 0.05,
  reverted: 0.18,
  again: 0.74,
  unfamiliar: 0.05,
};
/** For a repository in which about one change in ten is regretted. */
const INTERCEPT = -3.48;

export function scoreOf(files: readonly FileVerdict[], settings: RiskSettings, setting: Setting): number {
  const work = files
    .filter(
      ({ known, behaviour }) =>
        behaviour || known.role === "migration" || (known.role === "test" && !harmlessText(known)),
    )
    .map(({ known: { file, role } }) => ({ file, role, generated: isGenerated(file.path, settings) }));
  const features = featuresOf(work, setting);
  const names = Object.keys(WEIGHTS) as (keyof Features)[];
  const odds = names.reduce((sum, name) => sum + WEIGHTS[name] * features[name], INTERCEPT);
  return Math.round(10_000 / (1 + Math.exp(-odds))) / 10_000;
}
