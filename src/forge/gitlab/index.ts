import * as z from "../../libraries/zod.ts";
import { ForgeError } from "../../model/errors.ts";
import type { Connection } from "../connect.ts";
import type { Forge, Remote } from "../forge.ts";
import { readChange } from "./change.ts";
import { Client } from "./client.ts";
import { directoryOf } from "./directory.ts";
import { fileReader } from "./files.ts";
import { perform } from "./perform.ts";
import { readOpenPulls, readPull } from "./pull.ts";
import { readReadiness } from "./readiness.ts";
import { readIssue, readLinkedIssues } from "./thread.ts";

export function connectGitLab(connection: Connection): Forge {
  const { address, token } = connection;
  const client = new Client(connection);
  const { api } = client;
  const remote: Remote = {
    url: `${address.serverUrl}/${address.repository}.git`,
    authorization: `Basic ${Buffer.from(`oauth2:${token}`).toString("base64")}`,
    pullRef: (number) => `refs/merge-requests/${number}/head`,
  };
  return {
    ...directoryOf(client),
    kind: "gitlab",
    repository: address.repository,
    remote,
    capabilities: () => client.capabilities(),
    pull: (number) => readPull(client, number),
    issue: (number) => readIssue(client, number),
    openPulls: () => readOpenPulls(client),
    async latestOpen() {
      const query = { state: "opened", order_by: "updated_at", sort: "desc", per_page: 1 };
      return (await api.get(`${api.project}/merge_requests`, z.array(z.object({ iid: z.number() })), query))[0]?.iid;
    },
    async defaultBranch() {
      const { default_branch: branch } = await client.project();
      const tip = branch ? await client.branch(branch) : undefined;
      if (branch && tip) return { branch, commit: tip.commit.id };
      throw new ForgeError(
        `${address.repository} has no default branch that this token can read; push one, or give the token's account the Reporter role.`,
      );
    },
    change: (pull) => readChange(client, pull),
    files: fileReader(client, remote),
    linkedIssues: (pull) => readLinkedIssues(client, pull.number),
    readiness: (pull) => readReadiness(client, pull),
    async headOf(number) {
      const { sha, target_branch: baseBranch } = await client.mergeRequest(number);
      return { commit: sha ?? "", baseBranch };
    },
    perform: (subject, action) => perform(client, subject, action).finally(() => client.known.delete(subject.number)),
    extras: async () => (await import("./extras.ts")).extrasOf(client),
  };
}
