import type { PullRecord } from "../forge/extras.ts";
import type { PullLink, Window } from "./result.ts";

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

export const hoursBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / HOUR_MS;
export const isBefore = (one: string, other: string): boolean => hoursBetween(one, other) > 0;
export const daysBefore = (time: string, days: number): string =>
  new Date(Math.max(Date.parse(time) - days * DAY_MS, 0)).toISOString();

/** Nothing comes after the window but by a clock that runs ahead, so its end is not checked. */
export const inWindow = ({ from }: Window, time: string | undefined): boolean =>
  time !== undefined && !isBefore(time, from);

export const readyAt = (pull: PullRecord): string => pull.readyAt ?? pull.createdAt;
export const linkTo = ({ number, title, url }: PullRecord): PullLink => ({ number, title, url });
