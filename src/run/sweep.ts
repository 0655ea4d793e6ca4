import pLimit from "p-limit";
import { decide } from "../decide/decide.ts";
import { type Hosting, hostedSource } from "../forge/hosted.ts";
import { gatherFrom, type Situation } from "../gather/gather.ts";
import { needsOf } from "../gather/needs.ts";
import { type Session, startSession } from "../gather/session.ts";
import { readWorkload } from "../gather/workload.ts";
import type { Action } from "../model/actions.ts";
import type { Plan } from "../model/plan.ts";
import type { Pull } from "../model/pull.ts";
import type { Result } from "../model/result.ts";
import { once } from "../once.ts";
import { policyPaths } from "../policy/read-policy.ts";
import { applyPlan, dryRun } from "./apply.ts";
import { Ledger } from "./ledger.ts";
import { gatherTarget, openForge } from "./open.ts";
import { isDry, type RunRequest } from "./reconcile.ts";

const READS_AT_ONCE = 6;

export type Swept = { readonly number: number } & ({ readonly result: Result } | { readonly error: unknown });

export interface SweepEvents {
  /** Called for each pull request in turn. `total` may be unknown. */
  each(swept: Swept, done: number, total: number | undefined): void;
}

/** These open the way to a merge, so they must not rest on what was read at the start of a batch. */
const isWeighty = (action: Action): boolean =>
  ["approve", "lift-objection", "merge"].includes(action.type) ||
  (action.type === "set-status" && action.state === "success");

/** The first pull request that needs the clone fetches the commits of its whole batch. */
function withBatchFetch(hosting: Hosting, pulls: readonly Pull[]): Hosting {
  const mirror = once(async () => {
    const clone = await hosting.mirror();
    // If one head is gone, each pull request fetches its own and only that one fails.
    await clone.fetchPulls(pulls).catch(() => {});
    return clone;
  });
  return { ...hosting, mirror };
}

class Sweep {
  private readonly hosting: Hosting;
  private readonly session: Session;
  private readonly dry: boolean;
  private readonly ledger: Ledger;

  constructor(hosting: Hosting, session: Session, dry: boolean) {
    this.hosting = hosting;
    this.session = session;
    this.dry = dry;
    this.ledger = new Ledger(hosting.forge);
  }

  private async plan(situation: Situation): Promise<Situation & { plan: Plan }> {
    const { policy, facts } = situation;
    const first = decide(policy, facts);
    if (first.picks.length === 0) return { ...situation, plan: first };
    const current = {
      ...facts,
      ...(await readWorkload(this.ledger, facts.subject.number, needsOf(policy, facts.subject))),
    };
    return { policy, facts: current, plan: decide(policy, current) };
  }

  private async serve(number: number, gathered: Situation): Promise<Result> {
    const { hosting, session } = this;
    let planned = await this.plan(gathered);
    if (!this.dry && planned.plan.actions.some(isWeighty)) {
      planned = await this.plan(await gatherTarget(hosting, { kind: "pull", number }, session));
    }
    const result = this.dry ? dryRun(planned.plan) : await applyPlan(hosting.forge, planned, planned.plan, session.env);
    this.ledger.record(
      number,
      result.plan.picks.map(({ name }) => name),
    );
    return result;
  }

  /** Reads side by side, and writes in order: each pick must see those before it, and forges limit writes. */
  async run(events: SweepEvents): Promise<void> {
    const { forge } = this.hosting;
    const limit = pLimit(READS_AT_ONCE);
    let done = 0;
    for await (const { pulls, total } of forge.openPulls(policyPaths(forge.kind, this.session.inputs))) {
      const hosting = withBatchFetch(
        this.hosting,
        pulls.filter((pull) => "kind" in pull),
      );
      const gather = async (pull: Pull): Promise<Situation> =>
        gatherFrom(await hostedSource(hosting, pull), this.session);
      const readings = pulls.map((pull) => {
        const reading = "kind" in pull ? limit(gather, pull) : Promise.reject(pull.error);
        // It is awaited in its turn below.
        reading.catch(() => {});
        return { number: pull.number, reading };
      });
      for (const { number, reading } of readings) {
        const swept = await reading
          .then((situation) => this.serve(number, situation))
          .then(
            (result): Swept => ({ number, result }),
            (error: unknown): Swept => ({ number, error }),
          );
        events.each(swept, ++done, total);
      }
    }
  }
}

/** Reconciles every open pull request. One that fails is reported and does not stop the others. */
export async function sweep(request: RunRequest, events: SweepEvents): Promise<void> {
  const { hosting } = await openForge(request);
  await new Sweep(hosting, startSession(request), isDry(request)).run(events);
}
