import type { ActionOf } from "../../model/actions.ts";
import { ForgeError, messageOf } from "../../model/errors.ts";
import { readMarker } from "../../model/markers.ts";
import { includesName } from "../../model/names.ts";
import type { Pull } from "../../model/pull.ts";
import type { Outcome } from "../forge.ts";
import { hasStatus, nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { type Alike, deleteNote, ensureNote, ownMarked } from "./notes.ts";
import type { Note, Self } from "./schemas.ts";
import { namesIn, says } from "./system-notes.ts";
import { readApprovals, readVersions } from "./timeline.ts";

// An approval has no body on GitLab, so its words go into a note. The note is written first: if the run breaks between
// the two, the next one still has the action to do, and takes the note over.

const UNSETTLED = ["preparing", "checking", "approvals_syncing"];

function after(notes: readonly Note[], boundary: (note: Note) => boolean): Note[] {
  return notes.slice(notes.findLastIndex(boundary) + 1);
}

/** The notes for an approval of this commit, and any that no approval ever followed. */
function approvalNotes(self: Self, commit: string): Alike {
  const own = (note: Note, kind: "approved" | "unapproved"): boolean => note.author.id === self.id && says(note, kind);
  const ended = (note: Note): boolean =>
    own(note, "unapproved") || (says(note, "reset") && includesName(namesIn(note.body), self.username));
  return (notes) => {
    const unused = after(notes, (note) => own(note, "approved"));
    return ownMarked(after(notes, ended), self.id, "approval").filter(
      (note) => unused.includes(note) || readMarker("approval", note.body)?.commit === commit,
    );
  };
}

/** Paid tiers reset approvals some seconds after a push, and would wipe one that came too early. */
async function waitOutReset(client: Client, { number }: Pull): Promise<void> {
  if (!(await client.isPaid())) return;
  const look = async (): Promise<{ busy: boolean; hashed: boolean }> => {
    const [request, versions] = await Promise.all([client.mergeRequest(number), readVersions(client, number)]);
    return { busy: UNSETTLED.includes(request.detailed_merge_status), hashed: versions.at(-1)?.patch_id_sha !== null };
  };
  // Some diffs never get a patch id; the wait itself has then outlasted the reset.
  const { busy } = await client.poll(look, (state) => !state.busy && state.hashed);
  if (busy) throw new ForgeError("GitLab is still working on the last push and would reset an approval; run again.");
}

/** GitLab answers 401 to a bad token, to an account that may not approve, and to one that already has. */
async function sendApproval(client: Client, { number }: Pull, commit: string, self: Self): Promise<void> {
  try {
    await client.api.write("POST", `${client.pullPath(number)}/approve`, { sha: commit });
  } catch (error) {
    if (hasStatus(error, 409))
      throw new ForgeError("The merge request changed after it was judged, so it was not approved; run again.", 409);
    if (!hasStatus(error, 401)) throw error;
    if ((await readApprovals(client, number)).some(({ user }) => user.id === self.id)) return;
    throw new ForgeError(
      `GitLab does not let ${self.username} approve this merge request; the account needs the Developer role, must not be its author or a committer, and must not be asked for a password to approve.`,
      403,
    );
  }
}

export async function approve(client: Client, pull: Pull, { commit, body }: ActionOf<"approve">): Promise<Outcome> {
  const [self] = await Promise.all([client.self(), waitOutReset(client, pull)]);
  const note = await ensureNote(client, pull, body, approvalNotes(self, commit));
  await sendApproval(client, pull, commit, self).catch(async (error: unknown) => {
    // The note must not tell of an approval that was certainly not given.
    if (hasStatus(error, 403, 404, 409)) await deleteNote(client, pull, note);
    throw error;
  });
  return {};
}

export async function withdrawApproval(client: Client, pull: Pull, body: string): Promise<Outcome> {
  const self = await client.self();
  const alike: Alike = (notes) => {
    const approvalId = ownMarked(notes, self.id, "approval").at(-1)?.id;
    const began = (note: Note): boolean =>
      note.id === approvalId || (note.author.id === self.id && says(note, "approved"));
    return ownMarked(after(notes, began), self.id, "objection");
  };
  // No later run would add the reason, so it gets a second try. The approval goes whatever becomes of it.
  const explain = (): Promise<number> => ensureNote(client, pull, body, alike);
  const outcome = await explain()
    .catch(explain)
    .then(
      (): Outcome => ({}),
      (error: unknown): Outcome => ({ remark: `the reason could not be posted: ${messageOf(error)}` }),
    );
  await client.api.write("POST", `${client.pullPath(pull.number)}/unapprove`).catch(async (error: unknown) => {
    // 404 means that there was none to take back.
    const stands = async (): Promise<boolean> =>
      (await readApprovals(client, pull.number).catch(nothingOn(404)))?.some(({ user }) => user.id === self.id) ?? true;
    if (!hasStatus(error, 404) || (await stands())) throw error;
  });
  return outcome;
}
