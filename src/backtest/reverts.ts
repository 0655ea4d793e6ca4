import { pullNumberIn } from "../expertise/forge-reviews.ts";
import type { LogEntry } from "../expertise/log.ts";

const SHORT_ID = 7;
const QUOTED = /\brevert:? "(.+)"/i;

const withoutNumber = (subject: string): string => subject.replace(/ \(#\d+\)$/, "");

/**
 * From each reverted commit of `log` (newest first) to the commit that reverted it.
 * A revert names its target by id, by pull request or by title. One that does none of these is not seen.
 */
export function revertedIn(log: readonly LogEntry[]): Map<string, string> {
  const earlier = new Map<string, string>();
  const reverted = new Map<string, string>();
  for (const { id, record } of log.toReversed()) {
    const { subject, revert, reverts = [] } = record;
    if (revert) {
      const named = reverts.flatMap((name) => {
        if (name.startsWith("#")) return earlier.get(`pull ${name.slice(1)}`) ?? [];
        const target = earlier.get(`id ${name}`) ?? earlier.get(`id ${name.slice(0, SHORT_ID)}`);
        return target?.startsWith(name) ? target : [];
      });
      const title = QUOTED.exec(subject)?.[1];
      const titled = title && (earlier.get(`title ${title}`) ?? earlier.get(`title ${withoutNumber(title)}`));
      for (const target of named.length === 0 && titled ? [titled] : named) {
        if (!reverted.has(target)) reverted.set(target, id);
      }
    }
    const keys = [id, id.slice(0, SHORT_ID)].map((name) => `id ${name}`);
    keys.push(`pull ${pullNumberIn(subject)}`, `title ${subject}`, `title ${withoutNumber(subject)}`);
    for (const key of keys) earlier.set(key, id);
  }
  return reverted;
}
