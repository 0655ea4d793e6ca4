import type { Action } from "../model/actions.ts";
import { listed } from "./words.ts";

/** What an action does, as an imperative. Holds users' text, so it is escaped where it is written. */
export function actionText(action: Action): string {
  switch (action.type) {
    case "request-review":
      return `ask ${listed(action.reviewers, 10) || "nobody"} to review`;
    case "unrequest-review":
      return `take back the request to ${listed(action.reviewers, 10)}`;
    case "assign":
      return `assign ${listed(action.users, 10) || "nobody"}`;
    case "unassign":
      return `unassign ${listed(action.users, 10)}`;
    case "approve":
      return `approve ${action.commit.slice(0, 12)}`;
    case "withdraw-approval":
      return `withdraw the approval by ${action.how === "dismiss" ? "dismissing it" : "requesting changes"}`;
    case "lift-objection":
      return "lift usher's request for changes";
    case "dismiss-review":
      return `dismiss the approval by ${action.reviewer}`;
    case "add-labels":
      return `label it ${listed(action.labels, 10)}`;
    case "remove-labels":
      return `remove the label ${listed(action.labels, 10)}`;
    case "comment":
      return action.id ? "edit the comment" : "post the comment";
    case "delete-comment":
      return "delete a doubled comment";
    case "set-status":
      return `set the status to ${action.state}`;
    case "merge":
      return `merge ${action.commit.slice(0, 12)} (${action.method})`;
    case "notify":
      return "tell Slack";
  }
}
