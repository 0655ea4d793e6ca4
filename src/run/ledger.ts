import type { Directory } from "../forge/forge.ts";
import { keyOf } from "../model/names.ts";

type Workload = Pick<Directory, "workload" | "recentRequests">;

/** The forge's figures on load and rotation, which are read once, plus the picks that a sweep has made since. */
export class Ledger implements Workload {
  private readonly forge: Workload;
  private readonly picks: { login: string; number: number; at: string }[] = [];

  constructor(forge: Workload) {
    this.forge = forge;
  }

  record(number: number, names: readonly string[]): void {
    // A millisecond apart, so that a rotation keeps its order within one sweep.
    for (const name of names)
      this.picks.push({ login: keyOf(name), number, at: new Date(Date.now() + this.picks.length).toISOString() });
  }

  async workload(): ReturnType<Workload["workload"]> {
    const pulls = new Map([...(await this.forge.workload())].map(([login, numbers]) => [login, new Set(numbers)]));
    for (const { login, number } of this.picks) pulls.set(login, (pulls.get(login) ?? new Set<number>()).add(number));
    return new Map([...pulls].map(([login, numbers]) => [login, [...numbers]]));
  }

  async recentRequests(): ReturnType<Workload["recentRequests"]> {
    return [...(await this.forge.recentRequests()), ...this.picks];
  }
}
