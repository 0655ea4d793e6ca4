import type { ChangedFile } from "../model/change.ts";
import type { Expert } from "../model/history.ts";
import { remembered } from "../once.ts";
import { areasOf } from "./areas.ts";
import { type Blame, blameReasons, withBlame } from "./blame.ts";
import type { Chance } from "./chances.ts";
import type { Person } from "./people.ts";
import { reasonsIn } from "./reasons.ts";
import type { View } from "./view.ts";

/** Makes one expert of all who turn out to share a login, and says what speaks for each. */
export function expertsFrom(
  chances: readonly Chance[],
  view: View,
  { files, blame }: { readonly files: readonly ChangedFile[]; readonly blame: Blame },
  loginOf: (person: Person) => string | undefined,
): Expert[] {
  const groups = new Map<string | Person, [Chance, ...Chance[]]>();
  for (const entry of withBlame(chances, blame)) {
    const group = remembered(groups, loginOf(entry.person) ?? entry.person, (): [Chance] => [entry]);
    if (group[0] !== entry) group.push(entry);
  }
  const reasonsFor = reasonsIn(view);
  const knownBy = areasOf(files, view.changes);
  return [...groups.values()]
    .map((group): Expert => {
      const selves = group.map(({ person }) => person);
      const login = loginOf(group[0].person);
      return {
        id: login ?? group[0].person.name,
        login,
        emails: selves.flatMap(({ emails }) => emails),
        // The root keeps a good second within reach of a busy first.
        score: Math.sqrt(
          Math.min(
            1,
            group.reduce((sum, { chance }) => sum + chance, 0),
          ),
        ),
        reasons: [...blameReasons(blame, selves), ...reasonsFor(selves)],
        areas: knownBy(selves),
        gone: group.every(({ gone }) => gone),
      };
    })
    .sort((a, b) => b.score - a.score);
}
