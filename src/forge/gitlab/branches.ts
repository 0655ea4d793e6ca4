import * as z from "../../libraries/zod.ts";
import type { Pull } from "../../model/pull.ts";
import { recalled } from "../../once.ts";
import type { Client } from "./client.ts";
import { isMergeRequestRef } from "./pipeline.ts";
import { type Branch, type MergeRequest, User } from "./schemas.ts";

/** Little enough of a merge request to keep thousands. */
export const Listed = z.object({
  iid: z.number(),
  author: User,
  source_branch: z.string(),
  target_branch: z.string(),
  source_project_id: z.number().nullable(),
  target_project_id: z.number(),
});
export type Listed = z.infer<typeof Listed>;

export const isFork = (request: Listed): boolean => request.source_project_id !== request.target_project_id;

/** Branches and the open merge requests from them, as of one moment. */
export class Branches {
  private readonly client: Client;
  private readonly listed: ReadonlyMap<string, readonly Listed[]> | undefined;
  private readonly tips = new Map<string, Promise<Branch | undefined>>();

  /** `listed`: every open merge request by its branch, where that is at hand. */
  constructor(client: Client, listed?: ReadonlyMap<string, readonly Listed[]>) {
    this.client = client;
    this.listed = listed;
  }

  tip(branch: string): Promise<Branch | undefined> {
    return recalled(this.tips, branch, () => this.client.branch(branch));
  }

  private async openFrom(branch: string): Promise<readonly Listed[]> {
    return this.listed ? (this.listed.get(branch) ?? []) : this.client.mergeRequestsFrom(branch, "opened");
  }

  /** Merge requests from one branch share that branch's pipeline, and so the status in it. */
  async twins(request: MergeRequest): Promise<number[]> {
    if (isFork(request) || isMergeRequestRef(request.head_pipeline?.ref ?? "")) return [];
    return (await this.openFrom(request.source_branch)).map(({ iid }) => iid).filter((iid) => iid !== request.iid);
  }

  /** A protected branch is always the bottom. Or anyone could pick its policy, by proposing it to a branch of theirs. */
  async trunk(target: string): Promise<Pull["trunk"]> {
    const { default_branch: main } = await this.client.project();
    const passed = new Set<string>();
    let branch = target;
    while (branch !== main && !(await this.tip(branch))?.protected) {
      const [under] = await this.openFrom(branch);
      if (!under) break;
      passed.add(branch);
      branch = passed.has(under.target_branch) && main ? main : under.target_branch;
    }
    const tip = branch === target ? undefined : await this.tip(branch);
    return tip && { branch, commit: tip.commit.id };
  }
}
