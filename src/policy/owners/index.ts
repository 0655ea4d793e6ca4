import type { ForgeKind } from "../../model/facts.ts";
import { firstFile, type PolicyPart, type ReadContext, type Reader } from "../reader.ts";
import { decodeText } from "../text.ts";
import { githubRules } from "./github.ts";
import { gitlabRules } from "./gitlab.ts";
import { MAX_BYTES } from "./lines.ts";

const PLACES: Readonly<Record<ForgeKind, readonly string[]>> = {
  github: [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"],
  gitlab: ["CODEOWNERS", "docs/CODEOWNERS", ".gitlab/CODEOWNERS"],
};
const PLUS_OWNERS = ".codeowners";
const PLUS_TOML = "codeowners.toml";

function readNative({ file, bytes }: { file: string; bytes: Uint8Array }, { forge, report }: ReadContext): PolicyPart {
  // GitHub reads an oversized file as no owners at all. Here it is fatal, or it would open the gate.
  const text = decodeText(bytes, { file, maxBytes: MAX_BYTES, report }) ?? "";
  const rules = (forge === "gitlab" ? gitlabRules : githubRules)(text, file, report);
  return {
    kind: "forge",
    sources: [file],
    rulesets: [{ name: "CODEOWNERS", on: ["pull"], waitsOnDrafts: true, rules }],
  };
}

export const ownersReader: Reader = {
  paths: (forge) => [...PLACES[forge], PLUS_TOML],
  anywhere: [PLUS_OWNERS],
  async read(context) {
    const { files, forge, report } = context;
    const [native, owners, bytes] = await Promise.all([
      firstFile(files, PLACES[forge]),
      files.find(PLUS_OWNERS),
      files.read(PLUS_TOML),
    ]);
    if (owners.length === 0 && !bytes) return native && readNative(native, context);

    const { readPlus } = await import("./plus.ts");
    const plus = await readPlus({ owners: owners.toSorted(), toml: { file: PLUS_TOML, bytes } }, context);
    if (!native) return plus;

    const [first] = owners;
    if (first === undefined) {
      // Settings alone own nothing, so they must not take the owners away.
      const { sources, rulesets } = readNative(native, context);
      const problem = `there is no ${PLUS_OWNERS} file, so ${native.file} still names the owners`;
      report({ file: PLUS_TOML, severity: "note", problem });
      return { ...plus, sources: [...sources, ...plus.sources], rulesets: [...rulesets, ...plus.rulesets] };
    }
    // With nothing at the root it may be a stray file, such as a vendored one.
    const meant = bytes !== undefined || owners.includes(PLUS_OWNERS);
    const problem = `${native.file} is not enforced, as ${PLUS_OWNERS} files stand in its place`;
    report({ file: first, severity: meant ? "note" : "warning", problem });
    return plus;
  },
};
