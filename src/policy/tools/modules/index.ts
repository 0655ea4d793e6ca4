import { firstFile, type Reader } from "../../reader.ts";

const PATHS_FILE = ".github/module-paths.json";
const OWNERS_FILES = [".github/module-owners.json", ".github/workflows/module-owners.json"];

export const modulesReader: Reader = {
  paths: () => [PATHS_FILE, ...OWNERS_FILES],
  async read(context) {
    const { files, report } = context;
    const [paths, owners] = await Promise.all([firstFile(files, [PATHS_FILE]), firstFile(files, OWNERS_FILES)]);
    if (paths && !owners)
      report({ file: paths.file, severity: "warning", problem: `no module has owners without ${OWNERS_FILES[0]}` });
    if (owners && !paths)
      report({ file: owners.file, severity: "warning", problem: `no file has a module without ${PATHS_FILE}` });
    return (paths ?? owners) && (await import("./compile.ts")).compileModules(paths, owners, context);
  },
};
