import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { cacheFolder, type Environment } from "../../environment.ts";
import { higherTier, type Risk, type RiskReason, tierAtLeast } from "../../model/risk.ts";
import { clipped } from "../../render/words.ts";
import type { FileEvidence } from "../evidence.ts";
import { diffText } from "./diff-text.ts";
import { checkedOpinion, INSTRUCTIONS, type Opinion } from "./opinion.ts";

const DEFAULT_URL = "https://api.anthropic.com";

async function recall(file: string): Promise<Opinion | undefined> {
  try {
    return checkedOpinion.parse(JSON.parse(await readFile(file, "utf8")));
  } catch {
    return undefined;
  }
}

async function keep(file: string, opinion: Opinion): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeFile(draft, JSON.stringify(opinion));
  await rename(draft, file);
}

/** A model can answer differently each time, so the first answer for a diff stands. */
export async function opinionOf(
  files: readonly FileEvidence[],
  model: string,
  env: Environment,
): Promise<Opinion | string> {
  const apiKey = env.ANTHROPIC_API_KEY?.trim();
  if (!apiKey) return "ANTHROPIC_API_KEY is not set";
  const diff = diffText(files);
  if (diff === undefined) return "the diff is too large to send";
  const baseURL = env.ANTHROPIC_BASE_URL || DEFAULT_URL;
  const key = createHash("sha256").update(JSON.stringify([baseURL, model, INSTRUCTIONS, diff]));
  const file = join(cacheFolder(env), "opinions", `${key.digest("hex")}.json`);
  const known = await recall(file);
  if (known) return known;
  const { askModel } = await import("./ask.ts");
  const opinion = await askModel(diff, { apiKey, baseURL, model });
  // A cache that cannot be written costs only another request.
  if (typeof opinion !== "string") await keep(file, opinion).catch(() => {});
  return opinion;
}

/** It can raise the tier or withhold approval, and nothing else. */
export function withSecondOpinion(risk: Risk, files: readonly FileEvidence[], opinion: Opinion | string): Risk {
  const tightened = (reason: Omit<RiskReason, "basis">, approvable: boolean): Risk => ({
    ...risk,
    tier: reason.tier,
    approvable: risk.approvable && approvable,
    reasons: [{ ...reason, basis: "estimated" }, ...risk.reasons],
  });
  if (typeof opinion === "string")
    return tightened({ text: `no second opinion came: ${opinion}`, tier: risk.tier }, false);

  const tier = higherTier(risk.tier, opinion.tier);
  if (tier === risk.tier && !opinion.veto) return risk;
  const about = files.some(({ file }) => file.path === opinion.path) ? { path: opinion.path } : {};
  const words = clipped(opinion.reason.replace(/[\s\p{C}]+/gu, " ").trim(), 200);
  const text = `the second opinion ${tier === risk.tier ? "asks for a person" : `puts it at ${tier}`}: "${words}"`;
  const secondOpinion = { tier, veto: opinion.veto, path: about.path ?? "", reason: words };
  return { ...tightened({ ...about, text, tier }, !opinion.veto && !tierAtLeast(tier, "medium")), secondOpinion };
}
