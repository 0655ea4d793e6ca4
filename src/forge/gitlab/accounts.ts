import { batched } from "../../batch.ts";
import * as z from "../../libraries/zod.ts";
import { isBotLogin } from "../../model/names.ts";
import type { Api } from "./api.ts";
import { Member, nodesOf } from "./schemas.ts";

const BATCH = 100;

const ACCOUNTS = `query Accounts($usernames: [String!]) {
  users(usernames: $usernames, first: ${BATCH}) { nodes { id username bot state status { availability } } }
}`;

const Account = z
  .object({
    id: z.string().regex(/\/\d+$/),
    username: z.string(),
    bot: z.boolean(),
    state: z.string(),
    status: z.object({ availability: z.string() }).nullable(),
  })
  .transform(({ id, username, bot, state, status }) => ({
    id: Number(id.slice(id.lastIndexOf("/") + 1)),
    username,
    bot,
    blocked: /blocked|banned/.test(state),
    busy: status?.availability === "BUSY",
  }));
export type Account = z.infer<typeof Account>;

/** Accounts and their roles, a hundred to a request. REST would take three requests a person, and limits them tightly. */
export class Accounts {
  private readonly byName: (key: string) => Promise<Account | undefined>;
  /** The highest role in the project, whether direct, inherited or through an invited group. */
  readonly levelOf: (id: number) => Promise<number | undefined>;

  constructor(api: Api) {
    this.byName = batched(BATCH, async (usernames: readonly string[]) => {
      const { users } = await api.graphql(ACCOUNTS, z.object({ users: nodesOf(Account) }), { usernames });
      return new Map(users.map((account) => [account.username.toLowerCase(), account]));
    });
    this.levelOf = batched(BATCH, async (ids: readonly number[]) => {
      const members = await api.list(`${api.project}/members/all`, Member, { user_ids: ids });
      members.sort((a, b) => a.access_level - b.access_level);
      return new Map(members.map((member) => [member.id, member.access_level]));
    });
  }

  named(login: string): Promise<Account | undefined> {
    return this.byName(login.toLowerCase());
  }

  /** Those of these logins that are bots. */
  async bots(logins: readonly string[]): Promise<Set<string>> {
    const accounts = await Promise.all(logins.map((login) => this.named(login)));
    return new Set(logins.filter((login, index) => accounts[index]?.bot || isBotLogin(login)));
  }
}
