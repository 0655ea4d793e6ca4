import type { Reader } from "../../reader.ts";

/** This bot has no file: its JSON comes from a flag or a variable. */
export const teleportReader: Reader = {
  paths: () => [],
  async read(context) {
    const { reviewers } = context.inputs;
    return reviewers === undefined ? undefined : (await import("./compile.ts")).compileTeleport(reviewers, context);
  },
};
