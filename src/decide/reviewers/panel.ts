import type { Facts } from "../../model/facts.ts";
import { distinctNames, includesName, keyOf } from "../../model/names.ts";
import type { Choice } from "../../model/plan.ts";
import type { Policy } from "../../model/policy.ts";
import type { Pull } from "../../model/pull.ts";
import type { Draw } from "../../model/rules.ts";
import { cannotWrite, isBot, isGroup, standsFor } from "../people.ts";
import { reviewsByPeople } from "../verdicts.ts";
import { type Bar, barOf } from "./eligibility.ts";
import { type Ranker, rankerFor } from "./ranking.ts";

type Terms = Pick<Draw, "access" | "evenIfBusy" | "evenIfReviewed">;

export const everAsked = (pull: Pull): string[] => [...pull.requested, ...pull.requestEvents].map(({ name }) => name);

/** The people and teams on the pull request as reviewers: asked and not taken off, or with a review given. */
export function reviewersOn(pull: Pull, facts: Facts): string[] {
  const lastEvents = new Map(pull.requestEvents.map((event) => [keyOf(event.name), event]));
  const asked = [...pull.requested, ...[...lastEvents.values()].filter(({ type }) => type === "requested")];
  // A passer-by's remark is not the review that anyone is waiting for.
  const reviewed = reviewsByPeople(pull, facts).filter(({ author }) => !cannotWrite(facts, author));
  return distinctNames([
    ...asked.map(({ name }) => name).filter((name) => !isBot(facts, name)),
    ...reviewed.map(({ author }) => author),
  ]);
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
  /** One member's review closes the request for a whole team, although more approvals may be needed. */
  readonly answeredTeams: readonly string[];
  private readonly spent: ReadonlySet<string>;
  /** Those who have reviewed unasked and have not approved. */
  private readonly undecided: ReadonlySet<string>;
  /** A bot is no reviewer to wait for, but it takes up a place on the forge. */
  private readonly bots: number;

  constructor(pull: Pull, policy: Policy, facts: Facts) {
    this.policy = policy;
    this.facts = facts;
    this.ranker = rankerFor(policy, facts, "reviewers");
    this.seated = reviewersOn(pull, facts);
    const waiting = pull.requested.map(({ name }) => name);
    const hasAnswered = (team: string): boolean => pull.reviews.some(({ author }) => standsFor(facts, [team], author));
    this.answeredTeams = this.seated.filter(
      (name) => isGroup(facts, name) && !includesName(waiting, name) && hasAnswered(name),
    );
    // Nobody is asked twice, and someone who was taken off stays off.
    const approvals = pull.reviews.filter(({ state, wasApproval }) => state === "approved" || wasApproval);
    this.spent = new Set([...everAsked(pull), ...approvals.map(({ author }) => author)].map(keyOf));
    this.undecided = new Set(pull.reviews.map(({ author }) => keyOf(author)).filter((key) => !this.spent.has(key)));
    this.bots = pull.requested.filter(({ name }) => isBot(facts, name)).length;
  }

  get picked(): string[] {
    return this.picks.map(({ name }) => name);
  }

  get everyone(): string[] {
    return distinctNames([...this.seated, ...this.picked]);
  }

  /** Those who count towards a number that is not a requirement. `--force` starts from nobody. */
  get counted(): string[] {
    return this.facts.force ? this.picked : this.everyone;
  }

  get full(): boolean {
    const people = this.everyone.filter((name) => !isGroup(this.facts, name));
    return people.length + this.bots >= this.facts.capabilities.maxReviewers;
  }

  /** Those who were there before this plan, and count on these terms. */
  seatedFor({ evenIfReviewed }: Terms): string[] {
    return this.seated.filter((name) => !(evenIfReviewed && this.undecided.has(keyOf(name))));
  }

  /** Sorts names that were never asked into those who can be, and those who cannot. */
  sift(names: readonly string[], terms: Terms): { free: string[]; barred: (Bar & { name: string })[] } {
    const free: string[] = [];
    const barred: (Bar & { name: string })[] = [];
    for (const name of names) {
      if (this.spent.has(keyOf(name)) || includesName(this.picked, name)) continue;
      if (this.undecided.has(keyOf(name)) && !terms.evenIfReviewed) continue;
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

  drop(name: string): void {
    this.picks.splice(this.picked.indexOf(name), 1);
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
