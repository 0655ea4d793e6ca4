import type { Rule } from "../../model/rules.ts";

export function githubRules(text: string, file: string): Rule[] {
  return text.split("\n").flatMap((line, index): Rule[] => {
    const [pattern, ...from] = line
      .replace(/(^|\s)#.*/, "")
      .trim()
      .split(/\s+/);
    if (!pattern) return [];
    const require = from.length > 0 ? { from, approvals: 1 } : undefined;
    return [
      { origin: { file, line: index + 1 }, section: "", paths: [{ syntax: "codeowners", text: pattern }], require },
    ];
  });
}
