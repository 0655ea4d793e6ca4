import { type GitLabWorld, same } from "./world.ts";

export type Seat = "reviewers" | "assignees";

export function seated(world: GitLabWorld, number: number, seat: Seat): string[] {
  return seat === "reviewers"
    ? world.reviewersOf(number).map(({ login }) => login)
    : [...world.thread(number).assignees];
}

/** Sets the whole list. Names beyond the tier's one, and those who cannot see the project, are dropped without a word. */
export function setSeats(world: GitLabWorld, number: number, seat: Seat, names: string[]): void {
  const { tier, oneSeat, visibility } = world.settings;
  const known = [...new Set(names)].filter((login) => world.isUser(login));
  const fitting = oneSeat === "last" ? known.slice(-1) : oneSeat || tier === "free" ? known.slice(0, 1) : known;
  const wanted = fitting.filter((login) => visibility === "public" || world.levelOf(login) > 0);
  const present = seated(world, number, seat);
  const [add, remove] = seat === "reviewers" ? (["request", "unrequest"] as const) : (["assign", "unassign"] as const);
  for (const login of present)
    if (!wanted.some((other) => same(other, login))) world[remove](number, login, { by: world.self });
  for (const login of wanted)
    if (!present.some((other) => same(other, login))) world[add](number, login, { by: world.self });
}
