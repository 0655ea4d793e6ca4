import type { Facts } from "../../model/facts.ts";
import { distinctNames, includesName, keyOf } from "../../model/names.ts";
import type { Choice } from "../../model/plan.ts";
import type { Policy } from "../../model/policy.ts";
import type { Pull } from "../../model/pull.ts";
import type { Draw } from "../../model/rules.ts";
import { cannotWrite, isGroup } from "../people.ts";
import { reviewsByPeople } from "../verdicts.ts";
import { type Bar, barOf } from "./eligibility.ts";
import { type Ranker, rankerFor } from "./ranking.ts";

/** Everyone who is on the pull request as a reviewer: asked and not taken off, or with a review given. */
export function reviewersOn(pull: Pull, facts: Facts): string[] {
  const lastEvents = new Map(pull.requestEvents.map((event) => [keyOf(event.name), event]));
  const asked = [...pull.requested, ...[...lastEvents.values()].filter(({ type }) => type === "requested")];
  // A passer-by's remark is not the review that anyone is waiting for.
  const reviewed = reviewsByPeople(pull, facts).filter(({ author }) => !cannotWrite(facts, author));
  return distinctNames([...asked.map(({ name }) => name), ...reviewed.map(({ author }) => author)]);
}

/** The reviewers of one pull request while a plan adds to them. */
export class Panel {
  readonly policy: Policy;
  readonly facts: Facts;
  readonly ranker: Ranker;
  /** Those who were there before this plan. */
  readonly seated: readonly string[];
  readonly picks: Choice[] = [];
  readonly notes: string[] = [];
  /** Named by a rule and passed over for want of access. */
  readonly withoutAccess: string[] = [];
  /** How many reviewers are wanted and could not be found. */
  shortfall = 0;
  private readonly spent: ReadonlySet<string>;

  constructor(pull: Pull, policy: Policy, facts: Facts) {
    this.policy = policy;
    this.facts = facts;
    this.ranker = rankerFor(policy, facts, "reviewers");
    this.seated = reviewersOn(pull, facts);
    // Nobody is asked twice, and someone who was taken off stays off.
    const everAsked = [...pull.requested, ...pull.requestEvents].map(({ name }) => name);
    this.spent = new Set([...everAsked, ...pull.reviews.map(({ author }) => author)].map(keyOf));
  }

  get picked(): string[] {
    return this.picks.map(({ name }) => name);
  }

  get everyone(): string[] {
    return [...this.seated, ...this.picked];
  }

  /** Those who count towards a number that is not a requirement. `--force` starts from nobody. */
  get counted(): string[] {
    return this.facts.force ? this.picked : this.everyone;
  }

  get full(): boolean {
    const people = this.everyone.filter((name) => !isGroup(this.facts, name));
    return people.length >= this.facts.capabilities.maxReviewers;
  }

  /** Sorts names that were never asked into those who can be, and those who cannot. */
  sift(
    names: readonly string[],
    terms: Pick<Draw, "access" | "evenIfBusy">,
  ): { free: string[]; barred: (Bar & { name: string })[] } {
    const free: string[] = [];
    const barred: (Bar & { name: string })[] = [];
    for (const name of names) {
      if (this.spent.has(keyOf(name)) || includesName(this.picked, name)) continue;
      const bar = barOf(name, terms, this.policy, this.facts);
      if (bar) barred.push({ name, ...bar });
      else free.push(name);
    }
    return { free, barred };
  }

  /** False if the forge has no room for another. */
  add(name: string, reasons: readonly string[]): boolean {
    if (this.full) {
      this.notes.push(
        `Nobody else was asked: the forge allows no more than ${this.facts.capabilities.maxReviewers} here.`,
      );
      return false;
    }
    this.picks.push({ name, reasons });
    return true;
  }

  /** Notes those who were named in person and lack access. */
  leaveOut(barred: readonly (Bar & { name: string })[]): void {
    for (const { name, kind, reason } of barred) {
      if (kind !== "access") continue;
      this.withoutAccess.push(name);
      this.notes.push(`Not asked: ${name} ${reason}.`);
    }
  }

  fallShort(by: number, wanted: string, barred: readonly (Bar & { name: string })[]): void {
    this.shortfall += by;
    const causes = barred.slice(0, 5).map(({ name, reason }) => `${name} ${reason}`);
    this.notes.push(`Nobody is left to ask ${wanted}${causes.length > 0 ? `: ${causes.join("; ")}` : ""}.`);
  }
}
