import type { RiskReason, Tier } from "../../model/risk.ts";

/** A reason, with what may set it aside. */
export interface Note extends RiskReason {
  /** Nothing sets aside a `firm` one; the policy does a `sensitive` one; a true revert, too, one about `extent`. */
  readonly kind: "firm" | "sensitive" | "extent";
}

const note =
  (kind: Note["kind"]) =>
  (tier: Tier, text: string, basis: Note["basis"] = "estimated"): Note => ({ kind, tier, text, basis });

export const firm = note("firm");
export const sensitive = note("sensitive");
export const extent = note("extent");
