import { setImmediate } from "node:timers/promises";
import type { Environment } from "../environment.ts";
import type { Directory } from "../forge/forge.ts";
import type { Git } from "../git/git.ts";
import { type Change, touchedPaths } from "../model/change.ts";
import { messageOf } from "../model/errors.ts";
import type { Expert, History } from "../model/history.ts";
import { isBotLogin, isEmail } from "../model/names.ts";
import type { PersonSettings } from "../model/policy.ts";
import { once } from "../once.ts";
import { blameChange } from "./blame.ts";
import { chancesFrom, evidenceIn } from "./chances.ts";
import { expertsFrom } from "./experts.ts";
import { PAST_REVIEWS } from "./forge-reviews.ts";
import { historyOf } from "./history.ts";
import { DEPTH } from "./log.ts";
import { authorsByLogin, type Logins, type Lookup, loginIn, lookupsFor, peopleCalled, signerOf } from "./logins.ts";
import { readPast } from "./past.ts";
import type { Person } from "./people.ts";
import { viewsOf } from "./view.ts";

export interface HistoryRequest {
  readonly git: Git;
  /** The base branch's tip. Nothing later is seen. */
  readonly base: string;
  readonly repository: string;
  /** For past reviews and logins. Offline it knows none. */
  readonly directory: Pick<Directory, "logins" | "pastReviews">;
  /** Their `emails` tie addresses to logins. The log is read while they are awaited. */
  readonly people: ReadonlyMap<string, PersonSettings> | Promise<ReadonlyMap<string, PersonSettings>>;
  /** For the cache folder. */
  readonly env: Environment;
}

export interface RankRequest {
  readonly change: Change;
  /** The author's login, name and addresses. */
  readonly author: readonly string[];
  readonly now: string;
}

/** One reading of history, which serves any number of pull requests on the same base. */
export interface Knowledge {
  readonly history: History;
  readonly warnings: readonly string[];
  /** Best first, at least ten if there are so many; never the author or a bot. */
  rank(request: RankRequest): Promise<Expert[]>;
}

const LOOKED_UP = 15;

export async function learnHistory(request: HistoryRequest): Promise<Knowledge> {
  const { git, directory } = request;
  const warnings: string[] = [];
  function warn(consequence: string, error: unknown): [] {
    const warning = `${consequence}: ${messageOf(error)}`;
    if (!warnings.includes(warning)) warnings.push(warning);
    return [];
  }

  const reviews = directory
    .pastReviews({ limit: PAST_REVIEWS })
    .catch((error: unknown) => warn("Past reviews could not be read, so reviewers are ranked by commits alone", error));
  const past = await readPast(request, DEPTH, reviews);
  const { log, people, changes } = past;
  const views = once(() => viewsOf(changes));

  async function lookUp(lookups: readonly Lookup[]): Promise<Logins> {
    if (lookups.length === 0) return new Map();
    return directory
      .logins(lookups)
      .catch((error: unknown) => new Map(warn("Addresses could not be tied to accounts", error)));
  }

  async function rank({ change, author, now }: RankRequest): Promise<Expert[]> {
    const blame = blameChange(git, change, past);
    // Ranking holds the thread. Whoever else waited for history starts their git first, which then works meanwhile.
    await setImmediate();
    const authors = peopleCalled(author, people);
    let view = views()({ paths: touchedPaths(change), authors, time: Date.parse(now) / 1000 });
    let chances = chancesFrom(evidenceIn(view));

    // A forge names the author by login alone, which history may not show.
    const head = author.some(isEmail) ? undefined : change.commits?.head;
    const signer = head === undefined ? undefined : await signerOf(git, head);
    const nameless = chances.slice(0, LOOKED_UP).flatMap(({ person }) => (person.login ? [] : person));
    const logins = await lookUp(lookupsFor(nameless, signer, past));
    const loginOf = (person: Person): string | undefined => loginIn(logins, person);

    const alsoAuthors = authorsByLogin(author, signer, people, logins).filter((person) => !authors.includes(person));
    if (alsoAuthors.length > 0) {
      view = { ...view, authors: [...authors, ...alsoAuthors] };
      chances = chancesFrom(evidenceIn(view));
    }
    const humans = chances.filter(({ person }) => !isBotLogin(loginOf(person) ?? ""));
    return expertsFrom(humans, view, { files: change.files, blame: await blame }, loginOf);
  }

  return { history: historyOf(log, people), warnings, rank };
}
