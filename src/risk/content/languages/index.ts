import { c, cpp, csharp, java } from "./c-family.ts";
import { css, terraform } from "./declarative.ts";
import { go } from "./go.ts";
import { javascript, tsx, typescript } from "./javascript.ts";
import type { Language } from "./language.ts";
import { python } from "./python.ts";
import { rust } from "./rust.ts";
import { php, ruby, shell } from "./scripting.ts";

const LANGUAGES = [
  typescript,
  tsx,
  javascript,
  python,
  go,
  java,
  rust,
  ruby,
  csharp,
  c,
  cpp,
  php,
  shell,
  css,
  terraform,
];

const CPP_HEADER =
  /^[ \t]*(?:namespace [\w:]* ?\{?$|template ?<|class \w+[^;\n]{0,200}$|(?:public|private):|#include <\w+>)/m;

export function languageOf(path: string, text: string): Language | undefined {
  if (path.endsWith(".h") && CPP_HEADER.test(text)) return cpp;
  const named = LANGUAGES.find(({ files }) => files.test(path));
  if (named || /\.[^/]*$/.test(path)) return named;
  const shebang = /^#!.{0,100}/.exec(text)?.[0] ?? "";
  return LANGUAGES.find(({ interpreters }) => interpreters?.test(shebang));
}
