import fc from "fast-check";
import { named } from "../../src/git/tree-files.ts";
import type { ForgeKind } from "../../src/model/facts.ts";
import type { FileSource } from "../../src/model/repo.ts";
import { ownershipIn } from "../../src/policy/owners/ownership.ts";
import { inspectPolicy } from "../../src/policy/read-policy.ts";

export type Texts = Record<string, string | Uint8Array>;

export function sourceOf(files: Texts): FileSource {
  const paths = Object.keys(files);
  return {
    read: async (path) => (Object.hasOwn(files, path) ? Buffer.from(files[path]!) : undefined),
    list: async () => paths,
    find: async (name) => named(paths, name),
  };
}

export const policyOf = (files: Texts, forge: ForgeKind = "github", source = sourceOf(files)) =>
  inspectPolicy({ files: source, forge, repository: "acme/shop", inputs: {} });

/** One path's owners in short: "@ana|@bo & 2 of @acme/pay & ?@cy". */
export async function ownersOf(files: Texts, path: string, forge?: ForgeKind): Promise<string> {
  const { required, optional } = ownershipIn((await policyOf(files, forge)).rulesets)(path);
  return [
    ...required.map(({ anyOf, approvals }) => (approvals > 1 ? `${approvals} of ` : "") + anyOf.join("|")),
    ...optional.map((name) => `?${name}`),
  ].join(" & ");
}

export const joined = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(""));

/** Twenty paths of up to four names, each of up to `length` of these letters. */
export function pathsOf(letters: string[], length: number) {
  const name = joined(letters, length).filter((text) => text !== "." && text !== "..");
  const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => names.join("/"));
  return fc.array(path, { minLength: 20, maxLength: 20 });
}
