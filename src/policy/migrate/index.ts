import { ConfigError, InputError } from "../../model/errors.ts";
import { formatOrigin } from "../../model/finding.ts";
import type { FileSource } from "../../model/repo.ts";
import { listed } from "../../render/words.ts";
import { MAX_BYTES } from "../document.ts";
import { combineParts, inspectPolicy, type PolicyRequest, readParts } from "../read-policy.ts";
import { firstFile, type PolicyPart } from "../reader.ts";
import { decodeText } from "../text.ts";

import { ownerOf } from "../tools/common.ts";
import { toolReaders } from "../tools/index.ts";
import { usherReader } from "../usher/index.ts";
import { mergeInputs } from "./step-inputs.ts";
import { findWorkflowSteps, type WorkflowStep } from "./workflows.ts";
import { saysTheSame, writePolicy } from "./write-policy.ts";

export { findWorkflowSteps, type WorkflowStep };

export interface Migration {
  /** Where the text belongs. If that file exists, the text holds all that it held. */
  readonly file: string;
  readonly text: string;
  /** Files that can be deleted once the text is in place. */
  readonly replaces: readonly string[];
  readonly steps: readonly WorkflowStep[];
  /** Whole sentences for the user. */
  readonly remarks: readonly string[];
}

const HEADING = "# usher's policy. `usher lint` checks it, and `usher plan` shows what it does.\n";

/** The repository as it will be: the file written and the replaced ones gone. */
function filesAfter(
  files: FileSource,
  { file, text, replaces }: Pick<Migration, "file" | "text" | "replaces">,
): FileSource {
  return {
    read: async (path) => (path === file ? Buffer.from(text) : replaces.includes(path) ? undefined : files.read(path)),
    find: (name) => files.find(name),
    list: () => files.list(),
  };
}

/** One usher.yml that does what the other tools' files and workflow inputs do. Writes nothing. */
export async function migrate(request: PolicyRequest): Promise<Migration> {
  const { files, forge } = request;
  const steps = await findWorkflowSteps(files);
  const { inputs, remarks } = mergeInputs(steps, request.inputs);
  const { parts, findings } = await readParts({ ...request, inputs });
  const fatal = findings.filter(({ severity }) => severity === "fatal");
  if (fatal.length > 0) throw new ConfigError(fatal);
  // A tool whose settings are secret is a tool all the same, and must not switch usher's own defaults on.
  const secret: PolicyPart[] = steps.some(({ unresolved }) => unresolved.length > 0)
    ? [{ kind: "tool", sources: [], rulesets: [] }]
    : [];
  const wanted = combineParts([...secret, ...parts], findings);

  const places = usherReader.paths(forge, inputs);
  const own = await firstFile(files, places);
  const file = own?.file ?? places[0] ?? "";
  const existing = (own && decodeText(own.bytes, { file, maxBytes: MAX_BYTES, report: () => {} })) ?? HEADING;
  // A file at a tool's usual path goes too: it would come into force once no input points elsewhere.
  const candidates = new Set(
    toolReaders.flatMap((reader) => [...reader.paths(forge, inputs), ...reader.paths(forge, {})]),
  );
  const replaces = (await Promise.all([...candidates].map((path) => firstFile(files, [path])))).flatMap(
    (found) => found?.file ?? [],
  );
  const policyWith = (text: string): ReturnType<typeof inspectPolicy> =>
    inspectPolicy({ ...request, inputs: {}, files: filesAfter(files, { file, text, replaces }) });

  const given = await policyWith(existing);
  const text = writePolicy({ wanted, given, existing, parts });
  const written = await policyWith(text);
  const problem = written.findings.find(({ severity }) => severity === "fatal")?.problem;
  if (problem !== undefined || !saysTheSame(wanted, written)) {
    throw new InputError(
      `The settings cannot be added to ${file} without changing what they mean: ${problem ?? "check that none of its groups has the name of a login in the other files"}. They stay in force where they are.`,
    );
  }

  const owner = `${ownerOf(request)}/`;
  const staying = parts
    .flatMap(({ sources, rulesets }) => (rulesets.length > 0 ? sources : []))
    .filter((source) => source !== file && given.sources.includes(source));
  return {
    file,
    text,
    replaces,
    steps,
    remarks: [
      ...remarks,
      ...(text.includes(owner) && !existing.includes(owner)
        ? [`Teams are written as ${owner}NAME; check that this is your organisation.`]
        : []),
      ...(staying.length > 0 ? [`Still in force, so do not delete: ${listed(staying, 5)}.`] : []),
      ...replaces
        .filter((path) => !wanted.sources.includes(path))
        .map((path) => `${path} was not in use, and is not carried over.`),
      ...findings
        .filter((finding) => !given.sources.includes(finding.file))
        .map((finding) => `${formatOrigin(finding)}: ${finding.problem}.`),
    ],
  };
}
