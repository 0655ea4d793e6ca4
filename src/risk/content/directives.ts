/** Which comments a compiler, a tool or a framework obeys. The patterns apply in every language. */

import { eitherOf } from "../patterns.ts";

/** They turn a check off, wherever in the comment they stand. */
const SILENCERS = eitherOf(
  [
    /@ts-(?:ignore|nocheck|expect-error)|\$Flow(?:FixMe|Ignore|ExpectedError)|@noflow|@suppress/,
    /(?:\/\/|\/\*|#) ?@?[a-z][a-z\d-]{1,20}-(?:disable|ignore)\b/,
    /\b(?:es|ox|style|ts)lint-disable|\b(?:biome|prettier|deno-lint|phpstan)-ignore|\bpsalm-suppress/,
    /\bno(?:qa|sec|sonar|lint\w*|semgrep|sem|inspection|pmd|cov|commit)\b|\blgtm ?\[|\bcodeql ?\[/,
    /\b(?:type|pyright|pyre|ty|mypy|pytype|pylint|ruff|flake8|isort|fmt|yapf|lint|revive|rubocop|standard|steep): ?(?:ignore|disable|off|skip|todo|file-ignore)/,
    /\b[a-z-]{2,20}:(?:ignore|disable|skip|allow|off)\b|\bpragma:? ?(?:no |allowlist|whitelist)/,
    /\b(?:istanbul|c8|v8|node:coverage|hadolint|shellcheck|yamllint|resharper|swiftlint|jshint|deepcode) (?:ignore|disable)/,
    /\b(?:lcov|gcovr?)_excl|\bcoverity ?\[|\bcppcheck-suppress|\bclang-format off|@(?:codeCoverage|codingStandards)Ignore/,
    /\bsuppress checkstyle|\bskipcq\b|\bflawfinder: ?ignore|\bts:skip|\bkics-scan|!checksrc!|\bgitleaks:/,
  ],
  "i",
);

/** They open a line of the comment, after its marker. */
const INSTRUCTIONS = eitherOf(
  [
    /^(?:eslint(?:-\w+)?|jshint|jslint|globals?|exported) [\w@/-]+(?: ?[:,]|\s*(?:\*\/)?$)|^eslint-(?:enable|env)/,
    /^(?:webpack[A-Z]\w+|turbopack[A-Z]\w+) ?:|^[#@]?__[A-Z_]+__\s*(?:\*\/)?$|^[#@] ?source(?:Mapping)?URL=/,
    /^<(?:reference|amd-|auto-?generated)|^Code generated .* DO NOT EDIT|^(?:GraphQL|HTML|html|sql|css|glsl) ?\*\//,
    /^(?:frozen[_-]string[_-]literal|warn[_-]indent|warn_past_scope|shareable_constant_value|rbs_inline|typed) ?:/i,
    /^(?:type|mypy|pyright|pyre-\w+|pylint|ruff|flake8|isort|fmt|cython|distutils|rubocop|pragma|doctest|cbindgen|renovate|yaml-language-server|language|IWYU pragma|vim?|ex) ?[:=]/,
    /^want ["`]|^import "\w|^\+[a-zA-Z][\w./-]*(?:[:=]|\s*$)|^\+(?:build|goose|migrate) /,
    /^(?!(?:todo|fixme|note|see|example|host|user):)[a-z][\w-]*:[a-z][\w:-]*(?:[\s=]|$)|^-\*-|^shellcheck \w+=|^(?:syntax|escape|check) ?= ?\S+$/,
    /^= ?(?:require|link|depend_on|stub)\w* |^(?:SBATCH|PBS|BSUB|compdef|autoload|cloud-config|ps1|cgo)\b/,
    /^(?:BEGIN INIT INFO|chkconfig:|Default-(?:Start|Stop):|Required-(?:Start|Stop):|PROVIDE:|REQUIRE:)/,
    /^(?:falls?[ -]?thr(?:ough|u)|NOTREACHED)\W*$|^(?:rtl|autoprefixer|postcss-[\w-]+|purgecss)[: ]/i,
    /^(?:liquibase formatted|changeset \S+:|rollback |precondition|name: \w+ :\w|:name |atlas:|flyway:)/,
    /^(?:Plugin|Theme|Template) Name:|^(?:RUN|CHECK(?:-\w+)?|REQUIRES|XFAIL):|^\$(?:schema|NON-NLS)|^:schema /,
    /^Azure:|^:(?:nodoc|nocov|stopdoc|startdoc):|^%%|^\/ script$/,
  ],
  "",
);

/** They are told by their marker. */
const MARKED = eitherOf(
  [
    /^#!|^#:(?! )|^\/\*(?:M?!\d*\s*[A-Z]{2}|\+|::?|@cc_on)|^\/\/(?:export|extern|line|sys|sysnb) |^\/\*line /,
    /^#.{0,200}coding[:=][ \t]*[\w.-]|^# ?\{"\$|^# \/\/\/ \w+|^#[@$*]/,
  ],
  "",
);

/** A template engine or an interpreter reads on inside the comment. */
const LEAKS = /<%|<\?(?:php|=)|\{%|\{\{[-{ ]|<script/i;

/** Tags of documentation comments that only a reader heeds. */
const PROSE_TAGS = new Set(
  (
    "param params arg argument return returns retval throws throw exception raise raises yield yields yieldparam " +
    "yieldreturn see sa since author authors version copyright license licence example examples remarks remark note " +
    "notes todo fixme brief details description desc summary file fileoverview overview link code endcode warning " +
    "attention pre post par ref tparam typeparam inheritdoc apinote implnote implspec option default defaultvalue " +
    "category package subpackage date name ingroup defgroup addtogroup p a c b e li var type property prop typedef " +
    "template callback"
  ).split(" "),
);

export type Force =
  /** Turns a check off. Adding one needs a person. */
  | "silencer"
  /** Changes what is built or run. */
  | "instruction"
  /** A type in a documentation comment, or an example that runs: it counts as code. */
  | "code";

export interface Directive {
  readonly force: Force;
  readonly text: string;
}

const withoutMarker = (line: string): string => line.replace(/^(?:\/\/[/!]?|\/\*+!?|\*+(?!\/)|#+|--+)/, "").trim();

/** What is obeyed in a comment, or in a run of line comments. */
export function directivesIn(comment: string): Directive[] {
  const found: Directive[] = [];
  const lines = comment.split("\n").map((line) => line.trim());
  for (const [index, line] of lines.entries()) {
    const body = withoutMarker(line);
    const tag = /^@([A-Za-z_][\w\\-]*)/.exec(body)?.[1];
    const isAnnotation =
      tag === undefined
        ? /^(?:swagger:|\/\/\/ script|(?:eslint|globals?|jshint)$)/.test(body)
        : !PROSE_TAGS.has(tag.toLowerCase());
    if (SILENCERS.test(line)) found.push({ force: "silencer", text: body });
    else if (isAnnotation || /^\/\/ ?(?:Unordered output|Output):/.test(line) || /^\/\*[!+]\d|^\/\*\+/.test(line)) {
      // These run on over the lines that follow.
      const rest = lines.slice(index).map(withoutMarker);
      const force = /^(?:deprecated|experimental|beta|alpha|public|private|protected|override)$/.test(tag ?? "");
      return [...found, { force: force ? "code" : "instruction", text: rest.join("\n") }];
    } else if (MARKED.test(line) || INSTRUCTIONS.test(body) || LEAKS.test(line)) {
      found.push({ force: "instruction", text: line });
    } else if (tag !== undefined) {
      const typed =
        /^@\w+ ?\{.*\}|^@(?:var|param|return|property|template) [^$]{0,200}\$\w+|^@(?:var|return) [A-Z\\?]\S*[\]>]/;
      const type = typed.exec(body)?.[0];
      if (type) found.push({ force: "code", text: type });
    }
  }
  return found;
}

/** What a new file may open with: it changes nothing that exists. */
export function isCustomary({ text }: Directive): boolean {
  return /^#!|frozen_string_literal|coding[:=] ?utf-?8|^\/\/ ?(?:go:build|\+build) |^# typed:|^-- ?(?:\+goose|\+migrate|migrate:) ?(?:up|down|statement\w+)$|^Output:|^@(?:test|covers|dataProvider|jest-environment|vitest-environment)\b/i.test(
    text,
  );
}
