import type { Tier } from "../../model/risk.ts";
import { LOCKFILE, VENDORED } from "./generated.ts";
import { anyOf } from "./words.ts";

/** A file that decides what is installed, built, run or reviewed. No revert or policy makes a change to one approvable. */
export interface Control {
  readonly name: string;
  readonly tier: Tier;
  readonly text: string;
  readonly paths: RegExp;
  /** Not even a change of layout or comments passes, so the file is not read. */
  readonly sealed?: boolean;
}

export const MODEL_INSTRUCTIONS: Control = {
  name: "model",
  tier: "medium",
  text: "instructs a model",
  paths: anyOf(
    /(^|\/)(CLAUDE|AGENTS?|GEMINI|QWEN|SKILL|WARP|CRUSH)(\.\w+)?\.md$/,
    /(^|\/)\.(cursor|windsurf|cline|roo|aider|goose)[\w.-]*(\/|$)/,
    /(^|\/)\.(claude|claude-plugin|codex|gemini|continue|junie|kiro|amazonq|augment|opencode|agents?|ai|rules)(\/|$)/,
    /(^|\/)(copilot-[\w-]*instructions\.md|\.?mcp\.json|llms(-full)?\.txt)$/,
    /(^|\/)\.github\/(instructions|agents|chatmodes|skills)\//,
    /(^|\/)([\w-]*[_-])?(prompts|prompt[_-]templates)\//,
    /(^|\/)(prompt|skills|personas|agents)\/.*\.(md|txt|j2|jinja2?|tmpl|hbs)$/,
    /(^|[/._-])prompts?([._-][\w.-]*)?\.(md|txt|ya?ml|json|j2|jinja2?|tmpl|hbs)$/,
    /\.(mdc|prompt|prompty|(instructions|chatmode|agent)\.md)$/,
  ),
};

/** The first that matches applies. */
const CONTROLS: readonly Control[] = [
  {
    name: "owners",
    tier: "high",
    text: "decides who must review",
    paths: /(^|\/)(CODEOWNERS|\.codeowners|OWNERS|OWNERS_ALIASES)$/,
    sealed: true,
  },
  { name: "lockfile", tier: "medium", text: "decides which packages are installed", paths: LOCKFILE, sealed: true },
  {
    name: "git",
    tier: "medium",
    text: "changes how git fetches, shows or handles files",
    paths: /(^|\/)(\.git(modules|attributes|config)|\.mailmap|\.lfsconfig)$|(^|\/)\.(husky|githooks)\//,
    sealed: true,
  },
  {
    name: "keys",
    tier: "medium-high",
    text: "holds keys or environment variables",
    paths: /(^|\/)\.env(rc|\.[\w.-]+)?$|\.(env|pem|key|crt|p12|pfx|jks|keystore)$|(^|\/)(authorized_keys|\.netrc)$/i,
    sealed: true,
  },
  MODEL_INSTRUCTIONS,
  {
    name: "ci",
    tier: "medium-high",
    text: "changes what runs in continuous integration",
    paths: anyOf(
      /(^|\/)\.(github|gitea|forgejo)\/(workflows|actions|scripts)\//,
      /(^|\/)\.(circleci|buildkite|ci|gitlab\/ci|woodpecker|tekton|teamcity|semaphore)\/|^(ci|cicd|gocd|jenkins)\/(?!.*\.md$)/,
      /(^|\/|\.)(gitlab-ci|travis|drone|cirrus|appveyor|(azure|bitbucket)-pipelines[\w.-]*|cloudbuild|buildspec)\.ya?ml$/,
      /(^|\/)(Jenkinsfile[\w.-]*|action\.ya?ml)$/,
    ),
  },
  {
    name: "release",
    tier: "medium-high",
    text: "is part of releasing or deploying",
    paths: anyOf(
      /(^|[/._-])(release|publish|deploy|rollout|rollback)[^/]*\.(sh|bash|ps1|bat)$/,
      /(^|\/)(scripts?|bin|tools|hack)\/(.*[/._-])?(release|publish|deploy|rollout|rollback)(?!.*\.(md|rst|txt)$)/,
      /(^|\/)(\.goreleaser\.ya?ml|\.releaserc[\w.]*|\.craft\.yml|release-please-config\.json|Fastfile)$/,
    ),
  },
  {
    name: "dependencies",
    tier: "medium",
    text: "lists dependencies or what runs when they are installed",
    paths: anyOf(
      /(^|\/)(package|composer|deno|bower|vcpkg|renovate)\.json[c5]?$/,
      /(^|\/)([\w.-]*[._-])?(requirements|constraints)[\w.-]*\.(txt|in|pip)$|(^|\/)requirements\/(?!.*\.(md|rst)$)/,
      /(^|\/)(pyproject\.toml|setup\.(py|cfg)|Pipfile|environment\.ya?ml|go\.(mod|work)|Cargo\.toml|pom\.xml)$/,
      /(^|\/)(Gemfile|Podfile|Brewfile|mix\.exs|pubspec\.yaml|Package\.swift|conanfile\.\w+|packages\.config)$/,
      /(^|\/)(\.(npmrc|yarnrc(\.yml)?|pnpmfile\.cjs|pypirc)|pnpm-workspace\.yaml|nuget\.config|pip\.conf|dependabot\.ya?ml)$/,
      /(^|\/)(\.(nvmrc|tool-versions|(node|python|ruby)-version|pre-commit-config\.yaml)|rust-toolchain(\.toml)?|runtime\.txt)$/,
      /(^|\/)((pre|post)-?install\.\w+|(install|setup|bootstrap)[\w.-]*\.(sh|bash|ps1|bat))$|(^|\/)\.cargo\//,
      /\.(gemspec|podspec|(cs|fs|vb)proj|gradle(\.kts)?|versions\.toml)$|(^|\/)patches\/.*\.patch$/,
    ),
  },
  { name: "vendored", tier: "medium", text: "is someone else's code, copied in", paths: VENDORED, sealed: true },
  {
    name: "runner",
    tier: "medium",
    text: "decides which tests run and how",
    paths: anyOf(
      /(^|\/)(jest|vitest|playwright|cypress|karma|ava|wdio)[._-]([\w.-]*\.)?(config|conf|setup|workspace)\.[\w.]+$/,
      /(^|\/)(pytest\.ini|tox\.ini|noxfile\.py|phpunit\.xml[\w.]*|testng\.xml|\.rspec|\.(mocharc|nycrc|coveragerc)[\w.]*)$/,
      /(^|\/)(setup[_-]?tests?|tests?[._-]?setup|global[._-]?(setup|teardown)|(spec|rails|test)_helper|run[_-]?tests?)\.\w+$/,
      /(^|\/)(tests?|spec|__tests__|e2e)\/(setup|bootstrap|sitecustomize)\.\w+$/,
      /(^|\/)(tests?|spec|e2e)\/(.*\/)?(disabled|blacklist|skip(ped|list|s)?|xfails?|quarantined?|flaky|known[_-]?failures)(\.(txt|json|ya?ml|list))?$/,
    ),
  },
  {
    name: "build",
    tier: "medium",
    text: "changes how the project is built or checked",
    paths: anyOf(
      /(^|\/)((GNU)?makefile[\w.]*|CMakeLists\.txt|configure(\.ac)?|meson\.build|meson_options\.txt|Kconfig[\w.]*)$/,
      /(^|\/)(Rakefile|Justfile|Taskfile\.ya?ml|(BUILD|WORKSPACE|MODULE)\.bazel|build\.rs|gradlew|mvnw|MANIFEST\.in)$/,
      /\.(mk|cmake|m4|bzl|gn|gni|gyp|nix|props|targets|sln)$/,
      /(^|\/)([jt]sconfig[\w.-]*\.json|[\w-]+\.config\.[cm]?[jt]s|gulpfile\.\w+|\.\w+rc(\.\w+)?|\.\w+ignore)$/,
      /(^|\/)(biome\.jsonc?|\.?ruff\.toml|mypy\.ini|\.flake8|\.(golangci|rubocop)\.ya?ml|\.devcontainer\/.*|\.vscode\/tasks\.json)$/,
    ),
  },
  {
    name: "licence",
    tier: "medium",
    text: "states the terms of use",
    paths: /(^|\/)(LICEN[CS]E|COPYING|NOTICE|PATENTS)([.-](md|txt|rst|[A-Z\d][\w.-]*))?$|^LICENSES\//,
  },
];

export function controlOf(path: string): Control | undefined {
  return CONTROLS.find(({ paths }) => paths.test(path));
}
