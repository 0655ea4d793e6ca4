import type { Origin } from "../../../model/finding.ts";
import { distinctNames, type Name } from "../../../model/names.ts";
import type { PathPattern } from "../../../model/rules.ts";
import { parseName } from "../../scalars.ts";
import { inRepository } from "../common.ts";
import type { Field } from "../field.ts";
import { all, among, any, not, type Test } from "./conditions.ts";
import { globsOr, readSettings, textsOr } from "./settings.ts";

export interface Reviewer {
  readonly name: Name;
  readonly owner: boolean;
  readonly preferredOnly: boolean;
  readonly prefixes: readonly string[];
  readonly exceptions: readonly PathPattern[];
}

/** Today's form, as it bears on one repository. */
export interface Roster {
  readonly origin: Origin;
  readonly code: readonly Reviewer[];
  readonly docs: readonly Name[];
  /** Everyone in one of the maps, and the trusted bots. */
  readonly insiders: readonly Name[];
  readonly admins: readonly Name[];
  readonly release: readonly Name[];
  readonly omitFromCode: readonly Name[];
  readonly omitFromDocs: readonly Name[];
  readonly holdLabels: readonly string[];
  readonly sizeLimit: number;
  /** What a pull request can be. `named`: its author is one of the insiders. */
  readonly is: Record<"named" | "docs" | "code" | "empty" | "large" | "release" | "single" | "backport", Test>;
}

const SETTINGS = [
  "cloudRepositories",
  "bots",
  "docsPaths",
  "holdLabels",
  "sizeLimit",
  "sizeIgnores",
  "sizeExemptBases",
  "releaseBranches",
  "releaseFiles",
  "releaseMayChange",
  "singleApproverPaths",
  "singleApproverAuthors",
  "backportBases",
] as const;
type Settings = Record<(typeof SETTINGS)[number], Field>;

const SIZE_LIMIT = 1500;
const SIZE_IGNORES = ["*.{json,snap,golden,pb.go,gen.go}", "*_pb.*", "vendor/", "webassets/"];

function loginsIn(map: Field): { name: Name; field: Field }[] {
  return map.entries().flatMap(([key, field]) => {
    const name = parseName(key);
    return name ? [{ name, field }] : (field.say("fatal", "this key is not a login") ?? []);
  });
}

function reviewersIn(map: Field): Reviewer[] {
  return loginsIn(map).map(({ name, field }) => {
    // The bot pays no heed to `team`, which older JSON holds.
    const keys = field.keys("owner", "preferredReviewerFor", "preferredOnly", "team");
    const paths = keys.preferredReviewerFor.texts().filter((path) => path !== "!");
    return {
      name,
      owner: keys.owner.flag() ?? false,
      preferredOnly: keys.preferredOnly.flag() ?? false,
      prefixes: paths.filter((path) => !path.startsWith("!")),
      exceptions: paths.flatMap((path) =>
        path.startsWith("!") ? [{ syntax: "prefix", text: path.slice(1), negated: true } as const] : [],
      ),
    };
  });
}

const omitted = (field: Field): Name[] => (field.isMap ? loginsIn(field).map(({ name }) => name) : field.names());

function kindsOfChange(settings: Settings, sizeLimit: number): Omit<Roster["is"], "named"> {
  const docsPaths = globsOr(settings.docsPaths, ["/docs/", "/CHANGELOG.md"]);
  const anything: PathPattern = { syntax: "glob", text: "*" };
  const empty = not({ paths: [anything] });
  const code = { paths: [anything, ...docsPaths.map((docs) => ({ ...docs, negated: !docs.negated }))] };
  const netLines = { atLeast: sizeLimit, except: globsOr(settings.sizeIgnores, SIZE_IGNORES) };
  const releaseFiles = settings.releaseFiles
    .texts()
    .map((file): PathPattern => ({ syntax: "glob", text: `/${inRepository(file)}` }));
  return {
    empty,
    code,
    docs: among("paths", docsPaths),
    large: all(sizeLimit > 0, code, { netLines }, not(among("base", settings.sizeExemptBases.texts()))),
    release: all(
      releaseFiles.length > 0,
      among("head", textsOr(settings.releaseBranches, ["release/*"])),
      ...releaseFiles.map((file) => ({ paths: [file] })),
      { onlyPaths: [...releaseFiles, ...globsOr(settings.releaseMayChange, [])] },
    ),
    single: any(
      among("authors", settings.singleApproverAuthors.names()),
      among("onlyPaths", globsOr(settings.singleApproverPaths, [])),
    ),
    backport: among("base", textsOr(settings.backportBases, ["branch/v*"])),
  };
}

export function readRoster(root: Field, repository: string): Roster {
  const keys = root.keys(
    "coreReviewers",
    "cloudReviewers",
    "repoReviewers",
    "docsReviewers",
    "codeReviewersOmit",
    "docsReviewersOmit",
    "admins",
    "releaseReviewers",
    "settings",
  );
  const settings = readSettings(keys.settings, repository, SETTINGS);
  const core = reviewersIn(keys.coreReviewers);
  const cloud = reviewersIn(keys.cloudReviewers);
  const byRepository = new Map(
    keys.repoReviewers.entries().map(([name, map]) => [name.toLowerCase(), reviewersIn(map)]),
  );
  const docs = reviewersIn(keys.docsReviewers).map(({ name }) => name);
  const inCloud = textsOr(settings.cloudRepositories, ["cloud"]).some((name) => name.toLowerCase() === repository);
  const code = byRepository.get(repository) ?? (inCloud ? cloud : core);
  const admins = distinctNames(keys.admins.names());
  const release = keys.releaseReviewers.names();
  const bots = settings.bots.empty ? ["@dependabot[bot]"] : settings.bots.names();
  const everyone = [core, cloud, ...byRepository.values()].flat().map(({ name }) => name);
  const insiders = distinctNames([...everyone, ...docs, ...bots]);
  const sizeLimit = settings.sizeLimit.count() ?? SIZE_LIMIT;

  if (admins.length < 2) keys.admins.say("warning", "an outside author's change needs two admins, and there are fewer");
  if (!code.some(({ owner }) => owner))
    root.say("warning", `no reviewer of ${repository} is an owner, so only an admin can pass a change`);
  if (release.length > 0 && settings.releaseFiles.empty) {
    keys.releaseReviewers.say(
      "note",
      "no change counts as a release until settings.releaseFiles names the version files",
    );
  }
  if (docs.length > 0 && settings.docsPaths.empty && repository !== "teleport") {
    keys.docsReviewers.say(
      "note",
      "usher treats docs/ and CHANGELOG.md as docs here; the bot does so only in teleport",
      "settings.docsPaths changes that",
    );
  }
  root.say("note", "usher asks only for the reviewers who are missing, and counts nobody in both groups");
  return {
    origin: root.origin,
    code,
    docs,
    insiders,
    admins,
    release,
    omitFromCode: omitted(keys.codeReviewersOmit),
    omitFromDocs: omitted(keys.docsReviewersOmit),
    holdLabels: textsOr(settings.holdLabels, ["do-not-merge"]),
    sizeLimit,
    is: {
      named: among("authors", insiders),
      ...kindsOfChange(settings, sizeLimit),
    },
  };
}
