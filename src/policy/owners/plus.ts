import pLimit from "p-limit";
import { SKIP_DRAFTS } from "../defaults.ts";
import type { PolicyPart, ReadContext } from "../reader.ts";
import { decodeText } from "../text.ts";
import { MAX_BYTES } from "./lines.ts";
import { type PlusFile, plusRules } from "./plus-rules.ts";
import { doubtRules, ignoredPaths, noteSettings, plusSettings } from "./plus-settings.ts";
import { readPlusToml } from "./plus-toml.ts";

const MAX_FILES = 10_000;
const MAX_DEPTH = 100;
const MAX_TOTAL_BYTES = 10 * 1024 * 1024;
const READS_AT_ONCE = 100;

export interface PlusFiles {
  /** The paths of all `.codeowners` files. */
  readonly owners: readonly string[];
  readonly toml: { readonly file: string; readonly bytes: Uint8Array | undefined };
}

function refuse(file: string, problem: string, { report }: ReadContext): [] {
  report({ file, severity: "fatal", problem });
  return [];
}

async function readFiles(paths: readonly string[], context: ReadContext): Promise<PlusFile[]> {
  const { files, report } = context;
  const surplus = paths[MAX_FILES];
  if (surplus) return refuse(surplus, `there are more than ${MAX_FILES} .codeowners files`, context);
  const deep = paths.find((path) => path.split("/").length > MAX_DEPTH + 1);
  if (deep) return refuse(deep, `the file lies more than ${MAX_DEPTH} folders deep`, context);

  let total = 0;
  const read = await pLimit(READS_AT_ONCE).map(paths, async (file): Promise<PlusFile[]> => {
    if (total > MAX_TOTAL_BYTES) return [];
    const bytes = await files.read(file);
    // To go on without it would drop its rules.
    if (!bytes) return refuse(file, "the file is listed and cannot be read", context);
    total += bytes.length;
    return [{ file, text: decodeText(bytes, { file, maxBytes: MAX_BYTES, report }) ?? "" }];
  });
  if (total <= MAX_TOTAL_BYTES) return read.flat();
  return refuse(paths[0] ?? "", "the .codeowners files hold more than 10 MB together", context);
}

export async function readPlus({ owners, toml }: PlusFiles, context: ReadContext): Promise<PolicyPart> {
  const { report } = context;
  const config = readPlusToml(toml.bytes, toml.file, report);
  const sources = [...owners, ...(toml.bytes ? [toml.file] : [])];
  const rules = plusRules(await readFiles(owners, context), report);
  noteSettings(config, report);
  report({
    file: sources[0] ?? toml.file,
    severity: "note",
    problem:
      "unlike in Codeowners Plus, an approval needs write access and ends with a request for changes, a rename needs the owners of both paths, and a new file or an edit that is taken out is a change",
  });
  return {
    kind: "tool",
    sources,
    rulesets: [
      {
        name: "Codeowners Plus",
        on: ["pull"],
        skip: [SKIP_DRAFTS],
        ignore: ignoredPaths(config, report),
        warnUnmatched: config.values.suppress_unowned_warning || owners.length === 0 ? undefined : "Unowned files",
        rules: [...rules, ...doubtRules(config)],
      },
    ],
    ...plusSettings(config),
  };
}
