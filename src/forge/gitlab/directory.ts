import type { PastReview } from "../../model/history.ts";
import { recalled, untilSuccess } from "../../once.ts";
import type { Directory } from "../forge.ts";
import { readPastReviews, readRecentRequests, readWorkload } from "./activity.ts";
import type { Client } from "./client.ts";
import { loginFinder } from "./logins.ts";
import { People } from "./people.ts";

async function answersTo<Value>(
  names: readonly string[],
  ask: (name: string) => Promise<Value | undefined>,
): Promise<Map<string, Value>> {
  const entries = await Promise.all(
    names.map(async (name): Promise<[string, Value][]> => {
      const answer = await ask(name);
      return answer === undefined ? [] : [[name, answer]];
    }),
  );
  return new Map(entries.flat());
}

export function directoryOf(client: Client): Directory {
  const { api } = client;
  const people = new People(client);
  const past = new Map<string, Promise<PastReview[]>>();
  return {
    people: (logins, { busy }) =>
      answersTo(logins, async (login) => ({ ...(await people.person(login)), ...(!busy && { busy: undefined }) })),
    teams: (names) => answersTo(names, (name) => people.team(name)),
    logins: loginFinder(client),
    workload: untilSuccess(() => readWorkload(api)),
    recentRequests: untilSuccess(() => readRecentRequests(api)),
    pastReviews: ({ limit, since }) => recalled(past, `${limit} ${since}`, () => readPastReviews(api, limit, since)),
  };
}
