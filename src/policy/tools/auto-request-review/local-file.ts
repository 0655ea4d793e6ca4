import { readFile, realpath, stat } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { MAX_BYTES } from "../../document.ts";
import type { ReadContext } from "../../reader.ts";
import type { Found } from "../open-file.ts";

/** `use_local`. The checkout may be a pull request's, whose links must not lead to the runner's other files. */
export async function readLocalFile(
  place: string,
  { inputs, report }: ReadContext,
): Promise<Found | "refused" | undefined> {
  const { workspace = ".", requestReviewConfig: given = place } = inputs;
  const file = isAbsolute(given) ? given : place;
  const refuse = (problem: string): "refused" => {
    report({ file, severity: "fatal", problem });
    return "refused";
  };
  report({
    file,
    severity: "note",
    problem: "use_local reads this file from disk, where a checked-out pull request can choose its own reviewers",
    hint: "it has no say in the gate or in approval; leave use_local out to read the base branch",
  });
  try {
    const root = await realpath(workspace);
    const named = resolve(root, file);
    const real = await realpath(named);
    const inside = (path: string): boolean => !["..", ".git"].includes(relative(root, path).split(sep)[0] ?? "");
    if (inside(named) && !inside(real)) return refuse("the file is a link that leads out of the work tree");
    const facts = await stat(real);
    if (!facts.isFile() || facts.size > MAX_BYTES) return refuse("this is not a plain file of at most 1 MB");
    return { file, bytes: await readFile(real) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === "ENOENT" ? undefined : refuse(`the file cannot be read: ${code}`);
  }
}
