import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

/** The folder of the package that a bundled file belongs to. */
function packageOf(file: string): string | undefined {
  return /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0];
}

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(licen[sc]e|notice|copying|third.?party)/i.test(entry.name),
  );
  if (files.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  return [`${name} ${version} (${license ?? "see below"})`, ...texts].join("\n\n");
}

/** The licences of every package that these files come from. */
export function thirdPartyNotices(files: readonly string[]): string {
  const notices = [...new Set(files.flatMap((file) => packageOf(file) ?? []))].map(notice);
  const heading =
    "pr-usher includes the following npm packages. Their source is published under these names and versions.";
  return `${[heading, ...new Set(notices.sort())].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
