import { counted } from "../render/words.ts";
import { duration, type Figure, percent, whole } from "./outline.ts";
import type { Durations, ForgeFigures, HistoryFigures, Report, Reviews } from "./result.ts";

const absent = (label: string, detail: string): Figure => ({ label, value: null, detail });

function timeFigure(label: string, times: Durations | null, otherwise: string): Figure {
  if (!times) return absent(label, otherwise);
  const detail = `median of ${whole(times.count)}; 90% within ${duration(times.p90)}`;
  return { label, value: duration(times.median), detail };
}

function evennessFigure(reviews: Reviews | null): Figure {
  const label = "Evenness of load";
  if (!reviews?.evenness) return absent(label, "needs known reviews, and two people or more");
  const { entropy, gini, busiest } = reviews.evenness;
  const detail = `entropy, where 1 is even; Gini ${gini.toFixed(2)}; the busiest of ${whole(reviews.people.length)} has ${percent(busiest)}`;
  return { label, value: entropy.toFixed(2), detail };
}

function answersFigure({ answers, pickAnswers }: ForgeFigures): Figure {
  const label = "Asked and did review";
  if (!answers) return absent(label, "no request to a person has an outcome yet");
  const ushers = pickAnswers ? `; ${whole(pickAnswers.reviewed)} of usher's ${whole(pickAnswers.asked)}` : "";
  const detail = `${whole(answers.reviewed)} of ${counted(answers.asked, "request")}${ushers}`;
  return { label, value: percent(answers.reviewed / answers.asked), detail };
}

function picksFigure({ picks }: ForgeFigures): Figure {
  const label = "Picks changed by hand";
  if (!picks) return absent(label, "no request is known to be usher's");
  const { pulls, changed, removed, added } = picks;
  const detail = `${whole(changed)} of ${counted(pulls, "pull request")}: a pick removed on ${whole(removed)}, someone added on ${whole(added)}`;
  return { label, value: percent(changed / pulls), detail };
}

function labelFigure({ wrongReviewer, pulls }: ForgeFigures): Figure {
  const label = "wrong-reviewer labels";
  if (!wrongReviewer) return absent(label, "no pull request in this window");
  return { label, value: whole(wrongReviewer.length), detail: `among ${counted(pulls, "pull request")}` };
}

function approvalsFigure({ approvals }: ForgeFigures): Figure {
  const label = "Automatic approvals";
  if (!approvals) return absent(label, "no sign of usher in this window");
  const { approved, merged, withdrawn, reverted } = approvals;
  const fate = reverted ? `, ${whole(reverted.length)} of them reverted` : merged > 0 ? ", reverts unknown" : "";
  return { label, value: whole(approved), detail: `${whole(withdrawn)} withdrawn; ${whole(merged)} merged${fate}` };
}

function landedFigure({ changes, reviewed }: HistoryFigures): Figure {
  const known = reviewed ? `${percent(reviewed / changes)} have a known reviewer` : "none has a known reviewer";
  return { label: "Changes landed", value: whole(changes), detail: changes > 0 ? `by people; ${known}` : "by people" };
}

function revertedFigure({ changes, reverted }: HistoryFigures): Figure {
  const label = "Reverted";
  if (changes === 0) return absent(label, "no change in this window");
  return {
    label,
    value: whole(reverted.length),
    detail: `${percent(reverted.length / changes)} of the changes landed`,
  };
}

function areasFigure({ soleAreas }: HistoryFigures): Figure {
  const label = "Known to one person";
  if (!soleAreas) return absent(label, "no folder changed often enough to tell");
  return { label, value: counted(soleAreas.length, "area"), detail: "by the last year of changes" };
}

function waitingFigure({ waiting }: ForgeFigures): Figure {
  const pulls = (holdups: ForgeFigures["waiting"]): string => whole(new Set(holdups.map(({ number }) => number)).size);
  const detail = `${pulls(waiting.filter(({ step }) => step === "review"))} for a review; drafts left out`;
  return { label: "Waiting now", value: pulls(waiting), detail };
}

/** The headline figures. Those of a source that was not read are left out, as a note speaks for them all. */
export function figuresOf({ forge, history, reviews }: Report): Figure[] {
  return [
    ...(forge
      ? [
          timeFigure("Time to first review", forge.firstReview, "no first review in this window"),
          timeFigure("Time to merge", forge.merge, "no merge in this window"),
          waitingFigure(forge),
        ]
      : []),
    evennessFigure(reviews),
    ...(forge ? [answersFigure, picksFigure, labelFigure, approvalsFigure].map((figure) => figure(forge)) : []),
    ...(history ? [landedFigure, revertedFigure, areasFigure].map((figure) => figure(history)) : []),
  ];
}
