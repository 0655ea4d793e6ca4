import type { Policy } from "../model/policy.ts";
import { oneLine } from "../render/escape.ts";
import { listed } from "../render/words.ts";

/** Changes nothing from the defaults. Each commented line with no space after the # can be switched on as it is. */
export function starterPolicy({ sources }: Policy): string {
  const also = sources.length > 0 ? `# usher also reads ${oneLine(listed(sources, 4))}.\n` : "";
  return `# usher's policy. Every key is optional: \`usher lint\` checks it, and \`usher plan\` shows what it does.
${also}version: 1

# One reviewer who knows the code, or two for a risky or large change.
reviewers:
  count: auto
  #maxLoad: 5

# Approvals without which the usher status stays pending.
#rules:
#  - when: { paths: src/payments/, risk: medium }
#    require: { from: [your-org/payments], approvals: 2 }

# Approve what is shown to be harmless, such as documentation, comments and tests.
#approve: { upTo: very-low }

# Keep the assignees on whoever must act next.
#turn: true

# Merge once approved and green. The token must then be allowed to merge.
#merge: { method: squash }
`;
}
