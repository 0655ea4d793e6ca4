import { ForgeError } from "../../model/errors.ts";
import type { Capabilities } from "../../model/facts.ts";
import type { Subject } from "../../model/pull.ts";
import { once, untilSuccess } from "../../once.ts";
import type { Connection } from "../connect.ts";
import { USUAL_CAPABILITIES } from "../offline.ts";
import { Accounts } from "./accounts.ts";
import { Api, hasStatus, nothingOn } from "./api.ts";
import { Branch, MergeRequest, Project, Self } from "./schemas.ts";

/** GitLab does much in the background. These are the pauses between looks, 16 seconds in all. */
const POLL_MS = [50, 200, 750, 2000, 3000, 5000, 5000];

export type Thread = Pick<Subject, "kind" | "number">;

/** What every part of the GitLab client shares: the API, and the answers that hold for a whole run. */
export class Client {
  readonly api: Api;
  readonly accounts: Accounts;
  readonly connection: Connection;
  readonly project = untilSuccess(() => this.api.get(this.api.project, Project));
  readonly self = untilSuccess(() => this.api.get("/user", Self));
  /** Merge requests as last read. A write to one forgets it. */
  readonly known = new Map<number, MergeRequest>();
  /** Set when GitLab kept one name of several, although the project looked licensed. */
  oneSeat = false;
  private readonly patience = once(() => Number(this.connection.env.USHER_TIMEOUT || Infinity) * 1000);

  constructor(connection: Connection) {
    this.connection = connection;
    this.api = new Api(connection);
    this.accounts = new Accounts(this.api);
  }

  /** No route gives the tier to an ordinary member, but a project shows this setting only from Premium up. */
  async isPaid(): Promise<boolean> {
    return (await this.project()).merge_pipelines_enabled !== undefined;
  }

  async capabilities(): Promise<Capabilities> {
    const several = (await this.isPaid()) && !this.oneSeat;
    return { ...USUAL_CAPABILITIES.gitlab, ...(!several && { maxReviewers: 1, maxAssignees: 1 }) };
  }

  pathOf({ kind, number }: Thread): string {
    return `${this.api.project}/${kind === "pull" ? "merge_requests" : "issues"}/${number}`;
  }

  pullPath(number: number): string {
    return this.pathOf({ kind: "pull", number });
  }

  /** Read afresh. */
  async mergeRequest(number: number): Promise<MergeRequest> {
    return this.api.get(this.pullPath(number), MergeRequest).catch(async (error: unknown) => {
      if (!hasStatus(error, 404)) throw error;
      await this.project();
      throw new ForgeError(`${this.api.repository} has no merge request !${number}; check the number.`, 404);
    });
  }

  branch(name: string): Promise<Branch | undefined> {
    return this.api
      .get(`${this.api.project}/repository/branches/${encodeURIComponent(name)}`, Branch)
      .catch(nothingOn(404));
  }

  /** Merge requests from this branch of the project itself, newest first. A fork's branch may have the same name. */
  async mergeRequestsFrom(branch: string, state: "opened" | "all"): Promise<MergeRequest[]> {
    const found = await this.api.list(`${this.api.project}/merge_requests`, MergeRequest, {
      source_branch: branch,
      state,
    });
    return found.filter((request) => request.source_project_id === request.target_project_id);
  }

  /** Looks until GitLab has settled or time is up, and gives the last look either way. */
  async poll<Value>(look: () => Promise<Value>, settled: (value: Value) => boolean): Promise<Value> {
    let value = await look();
    let waited = 0;
    for (const pause of POLL_MS) {
      waited += pause;
      if (settled(value) || waited > this.patience()) break;
      await new Promise((done) => setTimeout(done, pause));
      value = await look();
    }
    return value;
  }
}
