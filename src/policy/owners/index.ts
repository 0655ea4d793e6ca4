import { firstFile, type Reader } from "../reader.ts";
import { decodeText } from "../text.ts";
import { githubRules } from "./github.ts";

const GITHUB_PLACES = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];

export const ownersReader: Reader = {
  paths: () => GITHUB_PLACES,
  async read({ files, report }) {
    const found = await firstFile(files, GITHUB_PLACES);
    if (!found) return undefined;
    const text = decodeText(found.bytes, { file: found.file, maxBytes: 3_000_000, report }) ?? "";
    const rules = githubRules(text, found.file);
    return { kind: "forge", sources: [found.file], rulesets: [{ name: "CODEOWNERS", on: ["pull"], rules }] };
  },
};
