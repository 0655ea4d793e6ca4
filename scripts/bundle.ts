import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";

const LIBRARIES = "src/libraries";
const builtName = (file: string): string => `lib-${basename(file, ".ts")}`;

/** In the entry's own file a heavy library would be parsed at every start, used or not. */
const librariesApart: Plugin = {
  name: "libraries-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/libraries\/[\w-]+\.ts$/ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: `./${builtName(path)}.js`, external: true },
    );
  },
};

/** Bundles the entries and all that they import, so the package installs nothing. Gives the files that went in. */
export async function bundle(outdir: string, version: string): Promise<string[]> {
  const libraries = readdirSync(LIBRARIES).map((file) => [builtName(file), join(LIBRARIES, file)]);
  const { metafile } = await build({
    entryPoints: {
      cli: "src/cli/main.ts",
      program: "src/cli/program.ts",
      index: "src/index.ts",
      action: "src/action/main.ts",
      ...Object.fromEntries(libraries),
    },
    outdir,
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20.19",
    mainFields: ["module", "main"],
    // With no `import()` left, Node never starts its loader of ES modules.
    supported: { "dynamic-import": false },
    // Its ES build shadows `require` and needs a URL of its own.
    alias: { "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
    plugins: [librariesApart],
    minify: true,
    legalComments: "none",
    define: {
      USHER_VERSION: JSON.stringify(version),
      "import.meta.dirname": "__dirname",
      "import.meta.url": "__filename",
    },
    metafile: true,
    logLevel: "warning",
  });
  chmodSync(join(outdir, "cli.js"), 0o755);
  writeFileSync(join(outdir, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(outdir, "index.mjs"), 'export * from "./index.js";\n');
  return Object.keys(metafile.inputs);
}
