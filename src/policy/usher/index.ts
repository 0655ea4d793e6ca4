import { firstFile, type Reader } from "../reader.ts";

const PLACES = [".github/usher.yml", ".github/usher.yaml", ".gitlab/usher.yml", ".gitlab/usher.yaml"];

export const usherReader: Reader = {
  paths: (forge) => PLACES.toSorted((a, b) => Number(b.includes(forge)) - Number(a.includes(forge))),
  async read(context) {
    const found = await firstFile(context.files, this.paths(context.forge, context.inputs));
    return found && (await import("./compile.ts")).compileConfig(found.file, found.bytes, context.report);
  },
};
