import * as z from "../../libraries/zod.ts";
import type { Person, Team } from "../../model/facts.ts";
import { isRole, isTeam } from "../../model/names.ts";
import { recalled, untilSuccess } from "../../once.ts";
import { nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { Member, User } from "./schemas.ts";

const GUEST = 10;
const DEVELOPER = 30;
const OWNER = 50;
const ROLES = new Map([
  ["developer", DEVELOPER],
  ["maintainer", 40],
  ["owner", OWNER],
]);

const NO_TEAM: Team = { members: [], access: "none", exists: false };
const groupPath = (name: string): string => `/groups/${encodeURIComponent(name)}`;
const loginsOf = (members: readonly User[]): string[] => members.map(({ username }) => username.toLowerCase());

/** People, groups and roles. A rule that nobody can meet is waived, so "nobody" is said only when it is certain. */
export class People {
  private readonly client: Client;
  private readonly persons = new Map<string, Promise<Person>>();
  private readonly teams = new Map<string, Promise<Team | undefined>>();
  private readonly directMembers = untilSuccess(() =>
    this.client.api.list(`${this.client.api.project}/members`, Member).catch(nothingOn(403)),
  );

  constructor(client: Client) {
    this.client = client;
  }

  person(login: string): Promise<Person> {
    return recalled(this.persons, login, async () => {
      const account = await this.client.accounts.named(login);
      if (!account) return { access: "none", exists: false };
      const { bot, busy, blocked } = account;
      return { access: blocked ? "none" : await this.accessOf(account), exists: true, bot, busy };
    });
  }

  private async accessOf({ id, username }: User): Promise<Person["access"]> {
    const { api, accounts } = this.client;
    const look = async (): Promise<Person["access"]> => {
      const [level, { visibility }] = await Promise.all([accounts.levelOf(id), this.client.project()]);
      const outsider = visibility === "private" ? "none" : "read";
      if (level !== undefined)
        return level >= OWNER ? "admin" : level >= DEVELOPER ? "write" : level > GUEST ? "read" : outsider;
      // The member list may hide those who come through a private group. This one has them, without their role.
      const users = await api.list(`${api.project}/users`, User, { search: username });
      return users.some((user) => user.id === id) ? "unknown" : outsider;
    };
    return (await look().catch(nothingOn(403))) ?? "unknown";
  }

  /** Undefined for a name that is a person's, or nobody's. */
  team(name: string): Promise<Team | undefined> {
    return recalled(this.teams, name, async () => {
      if (isRole(name)) return this.role(name);
      if (!isTeam(name) && (await this.client.accounts.named(name))) return undefined;
      const members = await this.client.api.list(`${groupPath(name)}/members`, Member).catch(nothingOn(403, 404));
      if (members) return { members: loginsOf(members), access: await this.groupAccess(name), exists: true };
      if (!(await this.isFree(name))) return { access: "unknown" };
      return isTeam(name) ? NO_TEAM : undefined;
    });
  }

  private async role(name: string): Promise<Team> {
    const level = ROLES.get(name.slice(2).replace(/s$/, ""));
    if (level === undefined) return NO_TEAM;
    const members = (await this.directMembers())?.filter((member) => member.access_level === level);
    return { members: members && loginsOf(members), access: "write", exists: true };
  }

  /** A group that is neither above the project nor invited to it may still be invited to a group above. */
  private async groupAccess(name: string): Promise<Team["access"]> {
    const { path_with_namespace: path, shared_with_groups: invited = [] } = await this.client.project();
    if (path.toLowerCase().startsWith(`${name}/`)) return "write";
    const level = invited.find((group) => group.group_full_path.toLowerCase() === name)?.group_access_level;
    return level === undefined ? "unknown" : level >= DEVELOPER ? "write" : "read";
  }

  /** A private group answers 404 like a missing one. Only the check for free paths tells them apart. */
  private async isFree(name: string): Promise<boolean> {
    const { api } = this.client;
    const cut = name.lastIndexOf("/");
    const above = name.slice(0, Math.max(cut, 0));
    const parent = above
      ? await api
          .get(groupPath(above), z.object({ id: z.number() }), { with_projects: false })
          .catch(nothingOn(403, 404))
      : undefined;
    if (above && !parent) return this.isFree(above);
    const path = `/namespaces/${encodeURIComponent(name.slice(cut + 1))}/exists`;
    const answer = await api
      .get(path, z.object({ exists: z.boolean() }), { parent_id: parent?.id })
      .catch(nothingOn(400, 403, 404));
    return answer?.exists === false;
  }
}
