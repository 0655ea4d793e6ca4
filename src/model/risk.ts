export const TIERS = ["very-low", "low", "medium", "medium-high", "high"] as const;
export type Tier = (typeof TIERS)[number];

export const SIZES = ["small", "medium", "large"] as const;
export type Size = (typeof SIZES)[number];

export interface RiskReason {
  /** Absent when the reason is about the change as a whole. */
  readonly path?: string;
  /** Reads on from the path: "only comments changed". */
  readonly text: string;
  readonly tier: Tier;
  /** `shown` by analysis, or `estimated` from paths, size or a model. */
  readonly basis: "shown" | "estimated";
}

export interface SecondOpinion {
  readonly tier: Tier;
  readonly veto: boolean;
  /** The model's own words, and so untrusted. */
  readonly path: string;
  readonly reason: string;
}

export interface Risk {
  readonly tier: Tier;
  /** From 0 to 1: how likely the change is to be regretted. For ordering. */
  readonly score: number;
  /** The change itself would qualify under `approve: { upTo: low }`, whoever wrote or owns it. */
  readonly approvable: boolean;
  /** Riskiest first. Never empty. */
  readonly reasons: readonly RiskReason[];
  /** Present if it raised the tier or vetoed. */
  readonly secondOpinion?: SecondOpinion;
}

export function tierAtLeast(tier: Tier, floor: Tier): boolean {
  return TIERS.indexOf(tier) >= TIERS.indexOf(floor);
}

export function higherTier(a: Tier, b: Tier): Tier {
  return tierAtLeast(a, b) ? a : b;
}
