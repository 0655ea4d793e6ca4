import type { Directory } from "../forge/forge.ts";
import type { Facts } from "../model/facts.ts";
import { keyOf } from "../model/names.ts";
import type { Needs } from "./needs.ts";

/** Leaves out the pull request itself, so that two runs on it see the same figures whichever writes first. */
export async function readWorkload(
  directory: Pick<Directory, "workload" | "recentRequests">,
  number: number,
  needs: Needs,
): Promise<Pick<Facts, "load" | "lastAsked">> {
  const [open, recent] = await Promise.all([
    needs.load ? directory.workload() : [],
    needs.rotation ? directory.recentRequests() : [],
  ]);
  const requests = recent
    .filter((request) => request.number !== number)
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  return {
    load: new Map([...open].map(([login, pulls]) => [login, pulls.filter((other) => other !== number).length])),
    lastAsked: new Map(requests.map(({ login, at }) => [keyOf(login), at])),
  };
}
