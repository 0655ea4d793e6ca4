import { touchedPaths } from "../../model/change.ts";
import { remembered } from "../../once.ts";
import type { FileEvidence } from "../evidence.ts";
import { codeLines } from "../lines.ts";
import { areasOfPath } from "../places/areas.ts";
import { MODEL_INSTRUCTIONS } from "../places/controls.ts";
import { inDocsFolder, inTestFolder, type Role, roleOf } from "../places/roles.ts";
import { anyWord, extensionOf, wordsOf } from "../places/words.ts";
import type { Target } from "./language.ts";
import { languageOf, SHELLS } from "./languages.ts";
import type { Layout } from "./layout.ts";
import { loadersOf, runnersOf, speaksToModel } from "./mentions.ts";
import { ask, type Question } from "./search.ts";

/** Who depends on a changed file. Tests and documentation are left out. */
export interface Reach {
  /** Those that import, load or run it, themselves or through barrels. */
  readonly users: readonly string[];
  /** Those that import a user. Sought only while the users are few. */
  readonly indirect: readonly string[];
  /** How many other packages of the repository hold a user. */
  readonly packages: number;
  /** A user that talks to a model. */
  readonly prompter?: string;
  /** There may be more users than were found. */
  readonly open: boolean;
  /** The base branch has moved or deleted it since, so its users there know it by another name. */
  readonly moved: boolean;
}

/** From this many users, a module is shared. */
export const SHARED_FROM = 4;
const MAX_ROUNDS = 5;
/** The toolchain keeps production code from importing these. */
const TEST_ONLY = /_test\.go$|(^|\/)src\/test\/.*\.(java|kt)$/;
const RUNS_TESTS = anyWord("(?:run)?tests?, checks?, ci, e 2 e");

interface Trail {
  readonly known: FileEvidence;
  readonly users: Set<string>;
  readonly indirect: Set<string>;
  prompter?: string;
  open: boolean;
}

interface Step extends Question {
  readonly trail: Trail;
  readonly direct: boolean;
}

const symbolsOf = ({ edit }: FileEvidence): string[] => (edit?.context ?? []).filter((name) => /^\w{3,}$/.test(name));

async function firstSteps(trail: Trail, path: string, layout: Layout, role: (path: string) => Role): Promise<Step[]> {
  const { texts, role: own } = trail.known;
  const isProduction = (user: string): boolean => ["code", "migration"].includes(role(user)) && !inDocsFolder(user);
  const isRunner = (user: string): boolean =>
    role(user) === "control" || areasOfPath(user).length > 0 || isProduction(user);
  const step = (probe: Step["probe"], counts: Step["counts"]): Step => ({ path, probe, counts, trail, direct: true });
  const target: Target = {
    path,
    text: codeLines(texts?.after ?? texts?.before ?? "").join("\n"),
    symbols: own === "test" ? [] : symbolsOf(trail.known),
  };
  const imports = await languageOf(path)?.probe(target, layout);

  if (own === "docs")
    return [
      step(
        loadersOf(path),
        (user) => isProduction(user) || role(user) === "internal" || MODEL_INSTRUCTIONS.paths.test(user),
      ),
    ];
  if (own === "test" && SHELLS.includes(extensionOf(path)))
    return [step(runnersOf(path, layout), (user) => isProduction(user) && !RUNS_TESTS.test(wordsOf(user)))];
  if (own === "test") return TEST_ONLY.test(path) ? [] : [step(imports ?? loadersOf(path), isProduction)];
  const runners = step(runnersOf(path, layout), (user) => !inTestFolder(user) && isRunner(user));
  const counts = own === "internal" ? isProduction : (user: string) => isProduction(user) || role(user) === "internal";
  const isScript = own === "internal" || !imports || target.text.startsWith("#!");
  return [...(imports ? [step(imports, counts)] : []), ...(isScript ? [runners] : [])];
}

async function follow(layout: Layout, trails: readonly Trail[]): Promise<void> {
  const roles = new Map<string, Role>();
  const role = (path: string): Role => remembered(roles, path, () => roleOf(path));
  const starts = trails.flatMap((trail) =>
    touchedPaths({ files: [trail.known.file] }).map((path) => firstSteps(trail, path, layout, role)),
  );
  let steps = (await Promise.all(starts)).flat();
  const visited = new Map(trails.map((trail) => [trail, new Set([trail.known.file.path])]));

  for (let round = 0; round < MAX_ROUNDS && steps.length > 0; round++) {
    const answers = await ask(layout, steps);
    const next: Step[] = [];
    for (const [index, { trail, direct, counts }] of steps.entries()) {
      const seen = visited.get(trail) ?? new Set();
      const users =
        answers[index]?.users.filter(({ path }) => !seen.has(path) || (direct && trail.indirect.has(path))) ?? [];
      trail.open ||= answers[index]?.open ?? false;
      for (const { path } of users) {
        seen.add(path);
        (direct ? trail.users : trail.indirect).add(path);
      }
      if (trail.known.role === "docs") trail.prompter ??= users.find(speaksToModel)?.path;
      if (trail.known.role !== "code") continue;
      for (const { path, code, forwards } of users) {
        if (!forwards && (!direct || trail.users.size >= SHARED_FROM)) continue;
        if (trail.users.size + trail.indirect.size >= 4 * SHARED_FROM) break;
        const probe = await languageOf(path)?.probe({ path, text: code, symbols: [] }, layout);
        if (probe) next.push({ path, probe, counts, trail, direct: direct && forwards });
      }
    }
    steps = next;
  }
  for (const { trail } of steps) trail.open = true;
}

/** Finds the users of each file in any of these layouts. */
export async function findReach(
  layouts: readonly Layout[],
  files: readonly FileEvidence[],
): Promise<Map<FileEvidence, Reach>> {
  const trails = files.map((known): Trail => ({ known, users: new Set(), indirect: new Set(), open: false }));
  await Promise.all(layouts.map((layout) => follow(layout, trails)));
  const packageOf = (path: string): string | undefined => layouts.at(-1)?.packageOf(path);
  return new Map(
    trails.map(({ known, users, indirect, prompter, open }) => {
      const home = packageOf(known.file.path);
      const packages = new Set([...users].map(packageOf).filter((folder) => folder !== home));
      const further = [...indirect].filter((user) => !users.has(user));
      const moved = layouts.at(-1)?.hasLost(known.file) ?? false;
      return [
        known,
        { moved, users: [...users].sort(), indirect: further.sort(), packages: packages.size, prompter, open },
      ];
    }),
  );
}
