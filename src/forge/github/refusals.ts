import { ForgeError } from "../../model/errors.ts";

type Scope = "pull-requests" | "issues" | "contents" | "statuses" | "checks" | "actions" | "metadata";

/** What a request is for, to read on from "to", and the permission that it takes. */
export type Need = readonly [purpose: string, permission: `${Scope}: ${"read" | "write"}`];

const APPROVAL_SETTING = "Allow GitHub Actions to create and approve pull requests";

/** One sentence for an answer in the 400s. `said` is GitHub's own message. */
export function refusal(status: number, said: string, [purpose, permission]: Need, repository: string): ForgeError {
  const sentence = (): string => {
    if (status === 401) return "GitHub does not accept the token; it may be mistyped, revoked or expired.";
    if (/not permitted to (create or )?approve/i.test(said))
      return `The token may not ${purpose}: turn on "${APPROVAL_SETTING}" in the repository's Actions settings, or use an App's token.`;
    if (status === 403 && /^(resource not accessible|forbidden)|scopes/i.test(said))
      return `The token may not ${purpose}: give it the permission \`${permission}\`.`;
    if (status === 404)
      return `Cannot ${purpose} in ${repository}: it is not there, or the token lacks the permission \`${permission}\`.`;
    return `GitHub refused to ${purpose}: ${said.replace(/\.$/, "")}.`;
  };
  return new ForgeError(sentence(), status);
}
