import type { PathPattern } from "../model/rules.ts";
import { patternProblem } from "./match/index.ts";
import type { Reader } from "./reader.ts";

const FILE = ".gitattributes";
const MARK = /\s([-!]?)(?:linguist|gitlab)-generated(?:=(\S+))?(?=\s|$)/;

/** The files that the base branch marks as generated for the forge's diff view. They count for no size, and that is all. */
export const attributesReader: Reader = {
  paths: () => [FILE],
  async read({ files }) {
    const lines = new TextDecoder().decode(await files.read(FILE)).split("\n");
    const generated = lines.flatMap((line): PathPattern[] => {
      const [text = ""] = line.trim().split(/\s/);
      const [mark, unset, value] = MARK.exec(line) ?? [];
      const pattern = { syntax: "glob", text, negated: unset !== "" || value === "false" } as const;
      return mark && !/^[#"[]/.test(text) && !patternProblem(pattern) ? [pattern] : [];
    });
    return generated.length > 0 ? { kind: "forge", sources: [FILE], rulesets: [], risk: { generated } } : undefined;
  },
};
