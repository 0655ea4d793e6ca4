import type { Action } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import { includesName } from "../model/names.ts";
import type { Pull, Review, Subject } from "../model/pull.ts";

const OWN_ID = "written-in-this-run";

function afterOnThread<Thread extends Subject>(thread: Thread, action: Action): Thread {
  switch (action.type) {
    case "assign":
      return { ...thread, assignees: [...thread.assignees, ...action.users] };
    case "unassign":
      return { ...thread, assignees: thread.assignees.filter((login) => !includesName(action.users, login)) };
    case "add-labels":
      return { ...thread, labels: [...thread.labels, ...action.labels] };
    case "remove-labels":
      return { ...thread, labels: thread.labels.filter((label) => !action.labels.includes(label)) };
    case "comment": {
      const edited = thread.ownComments.map((comment) =>
        comment.id === action.id ? { ...comment, body: action.body } : comment,
      );
      return { ...thread, ownComments: action.id ? edited : [...edited, { id: OWN_ID, body: action.body }] };
    }
    case "delete-comment":
      return { ...thread, ownComments: thread.ownComments.filter(({ id }) => id !== action.id) };
    default:
      return thread;
  }
}

function afterOnPull(pull: Pull, action: Action, at: string): Pull {
  const events = (type: "requested" | "removed", names: readonly string[]) => [
    ...pull.requestEvents,
    ...names.map((name) => ({ type, name, at, own: true })),
  ];
  const reviewed = (state: Review["state"], { body, commit }: { body: string; commit: string }): Pull => ({
    ...pull,
    reviews: [
      ...pull.reviews,
      { id: OWN_ID, author: "usher[bot]", state, body, at, seen: [commit], own: true, bot: true },
    ],
  });
  const dismissed = (ids: readonly string[]): Pull => ({
    ...pull,
    reviews: pull.reviews.map((review) =>
      ids.includes(review.id) ? { ...review, state: "dismissed", wasApproval: review.state === "approved" } : review,
    ),
  });

  switch (action.type) {
    case "request-review":
      return {
        ...pull,
        requested: [...pull.requested, ...action.reviewers.map((name) => ({ name }))],
        requestEvents: events("requested", action.reviewers),
      };
    case "unrequest-review":
      return {
        ...pull,
        requested: pull.requested.filter(({ name }) => !includesName(action.reviewers, name)),
        requestEvents: events("removed", action.reviewers),
      };
    case "approve":
      return reviewed("approved", action);
    case "withdraw-approval":
      return action.how === "dismiss" ? dismissed(action.reviews) : reviewed("changes-requested", action);
    case "lift-objection":
      return dismissed(action.reviews);
    case "dismiss-review":
      return dismissed([action.review]);
    case "set-status":
      return { ...pull, status: { state: action.state, description: action.description } };
    case "merge":
      return { ...pull, state: "merged" };
    default:
      return afterOnThread(pull, action);
  }
}

export function pullAfter(pull: Pull, actions: readonly Action[], at: string): Pull {
  return actions.reduce((current, action) => afterOnPull(current, action, at), pull);
}

/** The facts as they will be once these actions have been carried out. */
export function factsAfter(facts: Facts, actions: readonly Action[]): Facts {
  const { subject, now } = facts;
  return {
    ...facts,
    subject: subject.kind === "pull" ? pullAfter(subject, actions, now) : actions.reduce(afterOnThread, subject),
  };
}
