import { codeLines } from "../lines.ts";
import type { Candidate, Probe } from "./language.ts";
import type { Layout } from "./layout.ts";

const BATCH = 200;
/** Past this many files that mention a name, the rest are not read and the count is open. */
const MAX_CANDIDATES = 2_000;

export interface Question {
  readonly path: string;
  readonly probe: Probe;
  /** Which files matter as users. */
  counts(path: string): boolean;
}

export interface Answer {
  readonly users: (Candidate & { readonly forwards: boolean })[];
  /** Some file that might be a user could not be read. */
  open: boolean;
}

/** Answers all the questions with one search. Only files that mention a needle are read. */
export async function ask(layout: Layout, questions: readonly Question[]): Promise<Answer[]> {
  const open = questions.map((question) => ({ ...question, answer: { users: [], open: false } as Answer }));
  const concerns = ({ path, probe, counts }: Question, hit: string): boolean =>
    hit !== path && probe.among.some((ending) => hit.endsWith(ending)) && counts(hit);
  const all = (pick: (probe: Probe) => readonly string[]): string[] => [
    ...new Set(questions.flatMap(({ probe }) => pick(probe))),
  ];
  const needles = all((probe) => probe.needles)
    .flatMap((needle) => needle.split("\n"))
    .filter(Boolean);
  const found = await layout.search(
    needles,
    all((probe) => probe.among),
  );
  const hits = [...new Set([...found, ...all((probe) => probe.neighbours ?? [])])].filter((hit) =>
    open.some((question) => concerns(question, hit)),
  );

  for (let start = 0; start < hits.length; start += BATCH) {
    const paths = hits.slice(start, start + BATCH);
    const texts = start < MAX_CANDIDATES ? await layout.read(paths) : [];
    for (const [index, path] of paths.entries()) {
      const text = texts[index];
      let candidate: Candidate | undefined;
      for (const { probe, answer } of open.filter((question) => concerns(question, path))) {
        if (text === undefined) answer.open = true;
        if (!text || !(probe.needles.some((needle) => text.includes(needle)) || probe.neighbours?.includes(path)))
          continue;
        candidate ??= { path, code: codeLines(text).join("\n") };
        if (probe.uses(candidate)) answer.users.push({ ...candidate, forwards: probe.forwards?.(candidate) ?? false });
      }
    }
  }
  return open.map(({ answer }) => answer);
}
