import { connect } from "../forge/connect.ts";
import { type Hosting, hostedSource, hostingOf } from "../forge/hosted.ts";
import { locate, type Target, type Whereabouts } from "../forge/locate.ts";
import type { Source } from "../forge/source.ts";
import { gatherFrom, type Situation } from "../gather/gather.ts";
import type { Session } from "../gather/session.ts";
import { namedChange } from "../model/change.ts";
import { InputError } from "../model/errors.ts";
import { policyPaths } from "../policy/read-policy.ts";

const PRELOAD_AFTER_MS = 15;

export interface ForgeRequest extends Whereabouts {
  readonly token?: string;
}

/** Finds the repository and its token. Nothing is sent yet. */
export async function openForge(request: ForgeRequest): Promise<{ hosting: Hosting; target?: Target }> {
  const { address, target } = await locate(request);
  const forge = await connect(address, request.token, request.env);
  return { hosting: hostingOf(forge, request.cwd, request.env), target };
}

export async function latestTarget({ forge }: Hosting): Promise<Target> {
  const number = await forge.latestOpen();
  if (number === undefined) throw new InputError(`${forge.repository} has no open pull request.`);
  return { kind: "pull", number };
}

export async function openSource(hosting: Hosting, { kind, number }: Target, session: Session): Promise<Source> {
  const { forge } = hosting;
  const paths = policyPaths(forge.kind, session.inputs);
  // Most policies are YAML. Its parser loads while the first answer is on its way.
  setTimeout(() => import("../policy/document.ts"), PRELOAD_AFTER_MS).unref();
  return hostedSource(hosting, await (kind === "pull" ? forge.pull(number, paths) : forge.issue(number, paths)));
}

/** With `files`, routes by those in place of the diff, and only asks: all else must rest on the real diff. */
export async function gatherSource(source: Source, session: Session, files?: readonly string[]): Promise<Situation> {
  if (!files) return gatherFrom(source, session);
  const parts = new Set([...session.parts].filter((part) => part === "reviewers"));
  return gatherFrom({ ...source, namedFiles: true, change: async () => namedChange(files) }, { ...session, parts });
}

export async function gatherTarget(
  hosting: Hosting,
  target: Target,
  session: Session,
  files?: readonly string[],
): Promise<Situation> {
  return gatherSource(await openSource(hosting, target, session), session, files);
}
