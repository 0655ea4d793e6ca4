import { ForgeError } from "../../model/errors.ts";
import type { Pull, Subject } from "../../model/pull.ts";
import type { ForgeAction, Outcome } from "../forge.ts";
import { approve, withdrawApproval } from "./approval.ts";
import type { Client } from "./client.ts";
import { merge } from "./merge.ts";
import { deleteNote, writeComment } from "./notes.ts";
import { addPeople, removePeople } from "./seats.ts";
import { setStatus } from "./status.ts";

function asPull(subject: Subject, { type }: ForgeAction): Pull {
  if (subject.kind === "pull") return subject;
  throw new ForgeError(`#${subject.number} is an issue, and ${type} needs a merge request.`, 422);
}

/** `labels` would replace them all. */
async function changeLabels(client: Client, subject: Subject, key: string, labels: readonly string[]): Promise<void> {
  const usable = labels.filter((label) => !label.includes(","));
  if (usable.length > 0) await client.api.write("PUT", client.pathOf(subject), { [key]: usable.join() });
  const split = labels.find((label) => label.includes(","));
  if (split) throw new ForgeError(`GitLab allows no comma in a label, so rename "${split}".`, 422);
}

export async function perform(client: Client, subject: Subject, action: ForgeAction): Promise<Outcome> {
  switch (action.type) {
    case "request-review":
      return addPeople(client, asPull(subject, action), "reviewers", action.reviewers);
    case "unrequest-review":
      return removePeople(client, asPull(subject, action), "reviewers", action.reviewers);
    case "assign":
      return addPeople(client, subject, "assignees", action.users);
    case "unassign":
      return removePeople(client, subject, "assignees", action.users);
    case "approve":
      return approve(client, asPull(subject, action), action);
    case "withdraw-approval":
      return withdrawApproval(client, asPull(subject, action), action.body);
    case "lift-objection":
    case "dismiss-review":
      throw new ForgeError("GitLab cannot dismiss a single review; the gate discounts it instead.", 422);
    case "add-labels":
      await changeLabels(client, subject, "add_labels", action.labels);
      return {};
    case "remove-labels":
      await changeLabels(client, subject, "remove_labels", action.labels);
      return {};
    case "comment":
      await writeComment(client, subject, action.body, action.id);
      return {};
    case "delete-comment":
      await deleteNote(client, subject, action.id);
      return {};
    case "set-status":
      return setStatus(client, asPull(subject, action), action);
    case "merge":
      return merge(client, asPull(subject, action), action);
  }
}
