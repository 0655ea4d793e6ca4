import type { Format } from "./format.ts";

export const yaml: Format = {
  name: "YAML",
  files: /\.ya?ml$/,
  unchanged: "same-data",
  read: async (text, path) => (await import("./yaml-tokens.ts")).readYaml(text, path),
  holdsCommands: true,
  // YAML 1.1 ends a line at these too.
  obeys: (comment) => (/[\u0085\u2028\u2029]/.test(comment) ? { force: "instruction", text: comment } : undefined),
};
