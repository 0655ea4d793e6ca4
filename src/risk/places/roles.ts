import { isMigrationPath } from "../migrations/index.ts";
import { areasOfPath, INFRASTRUCTURE_FILE } from "./areas.ts";
import { controlOf } from "./controls.ts";
import { anyOf, nameOf } from "./words.ts";

/** What a path says that its file is for. Its contents and its users can still prove otherwise. */
export type Role = "control" | "migration" | "test" | "docs" | "internal" | "code";

const TEST_FOLDER = anyOf(
  /(^|\/)(tests?|__tests__|__mocks__|__snapshots__|__fixtures__|test[_-]?data|testsuite|e2e|cypress)\//,
  /(^|\/)((unit|integration|functional|acceptance|e2e|smoke)[_-]?tests?|[\w.]+\.(unit|integration)?tests)\//,
  /(^|\/)spec\/(.*\.(rb|[cm]?[jt]sx?)$|fixtures\/)|(^|\/)src\/(androidTest|testFixtures)\//,
);
const TEST_NAME =
  /\.(test|spec|cy)\.[cm]?[jt]sx?$|_test\.(go|py|rb|c|cc|cpp|exs|dart)$|_unittest\.\w+$|_spec\.rb$|(^|\/)(test_[^/]*|tests|conftest)\.py$|\.bats$/;
/** What a runner finds by name inside a test folder. */
const RUNNER_NAME = /(^|\/)(test|tst)[^/]*$|(Tests?|IT|Spec)\.\w+$/;
/** Frameworks serve these by their place, whatever they are called. */
const ROUTED = /(^|\/)(pages|routes|app\/api)\/(.*\/)?(tests?|e2e)\/|(^|\/)app\/.*\/(page|route|layout)\.[jt]sx?$/;
const FIXTURES = /(^|\/)(test[_-]?data|_*fixtures_*)\//;
const SHIPPED = /(^|\/)src\/main\//;

const DOCS_FOLDER = /(^|\/)(docs?|documentation|man|manual|guides?|wiki|rfcs?|adrs?|changelog\.d|\.changeset)\//i;
const MARKUP = /\.(md|markdown|mdx|rst|adoc|asciidoc|rdoc|pod)$/i;
const PLAIN_DOCS = /\.(txt|[1-9])$|(^|\/)[A-Z][A-Z\d_-]+$/;
const WELL_KNOWN =
  /^(README|CHANGELOG|ChangeLog|CHANGES|HISTORY|NEWS|AUTHORS|CONTRIBUTORS|CONTRIBUTING|THANKS|CREDITS|TODO|FAQ|INSTALL|UPGRADING|SECURITY|CODE_OF_CONDUCT|RELEASE[_-]?NOTES)([._-][a-z]{2}([_-][A-Za-z]{2})?(?=\.))?(\.(txt|md|rst|adoc))?$/;

const INTERNAL = anyOf(
  /^(scripts?|tools|tooling|hack|dev|contrib)\//,
  /(^|\/)(dev[_-]?(tools|scripts|utils)|internal[_-]tools|admin|backoffice|bench(es|marks?)?|\.storybook)\//,
  /(^|\/)(examples?|samples|demos?|playground)\/|\.stories\.[jt]sx?$/,
);
/** In Java and Kotlin, `com/example/` is a package and no folder of examples. */
const PACKAGE_FOLDERS = /(?<=(^|\/)src\/main\/|(^|\/)(com|org|net)\/).*/;

export function isWellKnownDocument(path: string): boolean {
  return WELL_KNOWN.test(nameOf(path));
}

export function inDocsFolder(path: string): boolean {
  return DOCS_FOLDER.test(path);
}

export function inTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path) && !ROUTED.test(path) && !SHIPPED.test(path);
}

/** Whether a test runner would pick this file by its name. */
export function isNamedAsTest(path: string): boolean {
  return TEST_NAME.test(path) || (inTestFolder(path) && RUNNER_NAME.test(path));
}

export function roleOf(path: string): Role {
  if (controlOf(path)) return "control";
  if (isWellKnownDocument(path)) return "docs";
  // An image or a stack among the tests is really started, unless it is only a parser's input.
  if (inTestFolder(path)) return INFRASTRUCTURE_FILE.test(path) && !FIXTURES.test(path) ? "code" : "test";
  if (MARKUP.test(path) || (inDocsFolder(path) && PLAIN_DOCS.test(path))) return "docs";
  if (isMigrationPath(path)) return "migration";
  if (TEST_NAME.test(path)) return "test";
  // app/models/admin/ holds models, whoever they serve.
  const tooling = path.replace(PACKAGE_FOLDERS, "").search(INTERNAL);
  return tooling >= 0 && areasOfPath(path.slice(0, tooling + 1)).length === 0 ? "internal" : "code";
}
