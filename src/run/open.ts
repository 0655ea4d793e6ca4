import { connect } from "../forge/connect.ts";
import { type Hosting, hostedSource, hostingOf } from "../forge/hosted.ts";
import { eventTarget, locate, type Target, type Whereabouts } from "../forge/locate.ts";
import type { Source } from "../forge/source.ts";
import type { Session } from "../gather/session.ts";
import { InputError } from "../model/errors.ts";
import { policyPaths } from "../policy/read-policy.ts";

export interface ForgeRequest extends Whereabouts {
  readonly token?: string;
}

/** Finds the repository and its token. Nothing is sent yet. */
export async function openForge(request: ForgeRequest): Promise<{ hosting: Hosting; target?: Target }> {
  const { address, target } = await locate(request);
  const forge = await connect(address, request.token, request.env);
  return { hosting: hostingOf(forge, request.cwd, request.env), target };
}

/** The one that was named, else the CI event's, else the most recently updated open pull request. */
export async function chooseTarget(
  { forge }: Hosting,
  named: Target | undefined,
  { env }: Pick<Session, "env">,
): Promise<Target> {
  const target = named ?? (await eventTarget(env));
  const number = target?.number ?? (await forge.latestOpen());
  if (number === undefined) throw new InputError(`${forge.repository} has no open pull request.`);
  return { kind: target?.kind ?? "pull", number };
}

export async function openSource(hosting: Hosting, { kind, number }: Target, session: Session): Promise<Source> {
  const { forge } = hosting;
  const paths = policyPaths(forge.kind, session.inputs);
  return hostedSource(hosting, await (kind === "pull" ? forge.pull(number, paths) : forge.issue(number, paths)));
}
