import { writeMarker } from "../../src/model/markers.ts";
import { approvalText } from "../../src/render/review-text.ts";
import { startGitHub } from "../fakes/github/index.ts";
import { startGitLab } from "../fakes/gitlab/index.ts";
import type { FakeForge, WorldOptions } from "../fakes/types.ts";
import { scratchFolder } from "../support/environment.ts";

export const KINDS = ["github", "gitlab"] as const;
export const USHER = { github: "usher[bot]", gitlab: "usher-bot" };
const LINTER = { github: "lint[bot]", gitlab: "lint-bot" };

/** The token is di's, who is not usher. */
export async function forgeOf(kind: FakeForge["kind"], options: WorldOptions = {}): Promise<FakeForge> {
  const people = { [USHER[kind]]: { bot: true }, [LINTER[kind]]: { bot: true } };
  const forge = await (kind === "github" ? startGitHub : startGitLab)({ self: "di", people, ...options });
  forge.env.USHER_CACHE_DIR = scratchFolder();
  return forge;
}

/** Nine pull requests in the 300 hours up to now, and one long before. */
export function playStory(forge: FakeForge): void {
  const start = Math.floor(Date.now() / 1000) - 300 * 3600;
  const by = USHER[forge.kind];
  const at = (hours: number): FakeForge => {
    forge.data.clock = start + hours * 3600;
    return forge;
  };
  const rate = (pull: number, tier: string) => forge.comment(pull, by, `Risk. ${writeMarker("comment", { tier })}`);
  const approve = (pull: number, ground: "risk" | "gate") =>
    forge.review(pull, by, "approved", { body: approvalText(ground, forge.pull(pull).head) });
  forge.step = 0;

  at(-5000).openPull({ title: "Long ago", labels: ["wrong-reviewer"] });
  at(-4990).review(1, "fay");
  at(-4980).merge(1, "squash");

  at(0).openPull({ title: "Add a basket" });
  forge.request(2, "ana", { by });
  rate(2, "medium");
  at(0.5).review(2, "cy", "commented");
  forge.review(2, LINTER[forge.kind], "commented");
  at(2).review(2, "ana");
  approve(2, "gate");
  at(10).merge(2);

  at(20).openPull({ title: "Charge cards", draft: true, labels: ["Wrong-Reviewer"] });
  at(21).review(3, "bo", "commented");
  at(30).setDraft(3, false);
  forge.request(3, "ana", { by });
  rate(3, "high");
  at(31).unrequest(3, "ana");
  forge.request(3, "bo");
  at(34).review(3, "bo", "changes-requested");
  at(36).review(3, "bo");
  at(50).merge(3, "squash");

  at(60).openPull({ author: "bo", title: "Reword the help" });
  approve(4, "risk");
  rate(4, "very-low");
  const regretted = at(61).merge(4, "squash");
  at(70).advance({ "notes/4.txt": null }, { message: `Take it back\n\nThis reverts commit ${regretted}.` });

  at(80).openPull({ author: "bo", title: "Fix a typo" });
  approve(5, "risk");
  rate(5, "very-low");
  at(82).merge(5);

  at(90).openPull({ title: "Grew after its approval" });
  approve(6, "risk");
  at(91).dismiss(6, by, { by });
  forge.request(6, "ana", { by });
  rate(6, "medium");
  at(92).request(6, "eve", { by: "di" });
  at(100).review(6, "ana");
  const approvedByAna = at(120).merge(6, "squash");
  at(130).advance({ "notes/6.txt": null }, { message: `Take it back\n\nThis reverts commit ${approvedByAna}.` });

  at(200).openPull({ title: "Send receipts" });
  forge.request(7, "ana", { by });
  rate(7, "low");

  at(210).openPull({ author: "bo", title: "Round prices" });
  forge.request(8, "di");
  at(230).review(8, "di", "changes-requested");

  at(235).openPull({ title: "Not ready", draft: true });
  forge.request(9, "ana");

  at(240).openPull({ title: "Forgotten" });
  forge.comment(10, "cy", `Anyone can paste a marker. ${writeMarker("comment", { tier: "very-low" })}`);
}
