import { Alias, Document, isMap, isScalar, isSeq, Pair, Scalar, visit, YAMLMap } from "../../libraries/yaml.ts";

export const FORMAT = { lineWidth: 120 } as const;

const EXPLANATIONS: Readonly<Record<string, string>> = {
  skip: "When usher's own features stay out: reviewers from history, approval and the summary.",
  comment: "What the one comment holds. Take this out to get usher's summary and checklist.",
  turn: "The assignees are those who must act next.",
  merge: "Merges once the gate is met and the forge's checks pass.",
  "reviewers.count": "Take out count and history to have usher add reviewers who know the code.",
  "reviewers.maxLoad": "Someone with this many open reviews is not picked.",
  "reviewers.massPing": "No guard against asking many people at once.",
  "gate.status": "Post a status only if some rule requires an approval.",
  "gate.unrequestAt": "Withdraw pending requests once the gate is met with this many approvals.",
  "labels.fromIssues": "Copy the labels of the issues that a pull request closes.",
};

/** What differs from one draw to the next. The other keys are terms that a tool's draws have in common. */
const PARTICULAR = ["from", "fallback", "upTo", "count"];
/** Measured as JSON, which is longer than what is written. */
const MAX_FLOW_LENGTH = 150;

const nameOf = (key: unknown): string => String(isScalar(key) ? key.value : key);

function explain(map: YAMLMap, above = ""): void {
  for (const { key, value } of map.items) {
    const path = above + nameOf(key);
    if (isScalar(key) && EXPLANATIONS[path]) key.commentBefore = ` ${EXPLANATIONS[path]}`;
    if (isScalar(key) && !above) key.spaceBefore = true;
    if (isMap(value) && !above) explain(value, `${path}.`);
  }
}

/** States once, under an anchor, the terms that three or more draws share. */
function shareTerms(document: Document, freeAnchor: () => string): void {
  const alike = new Map<string, YAMLMap[]>();
  const termsOf = (draw: YAMLMap): Pair[] => draw.items.filter(({ key }) => !PARTICULAR.includes(nameOf(key)));
  visit(document, {
    Pair(_, { key, value }) {
      if (!["request", "assign"].includes(nameOf(key)) || !isMap(value) || termsOf(value).length < 2) return;
      const terms = JSON.stringify(termsOf(value));
      alike.get(terms)?.push(value) ?? alike.set(terms, [value]);
    },
  });
  for (const [first, ...rest] of alike.values()) {
    if (!first || rest.length < 2) continue;
    const shared = Object.assign(new YAMLMap(), { items: termsOf(first), anchor: freeAnchor(), flow: true });
    for (const draw of [first, ...rest]) {
      const terms = termsOf(draw);
      const merge = new Pair(new Scalar("<<"), draw === first ? shared : new Alias(shared.anchor));
      draw.flow &&= draw !== first;
      draw.items = [...draw.items.filter((pair) => !terms.includes(pair)), merge];
    }
  }
}

export interface Layout {
  /** A comment for each of `rulesets`, in order. */
  readonly rulesetNotes: readonly string[];
  /** The file that the text will become part of, whose anchors must stay its own. */
  readonly beside: string;
}

/** A configuration as commented YAML, with each short part of a rule on one line. */
export function layOut(config: object, { rulesetNotes, beside }: Layout): string {
  const document = new Document(config, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node, above) {
      const parent = above.at(-1);
      const part = parent instanceof Pair && ["when", "require", "request", "assign"].includes(nameOf(parent.key));
      const scalars = isSeq(node) && node.items.every(isScalar);
      const depth = above.filter((ancestor) => ancestor instanceof Pair).length;
      if (scalars || ((part || depth > 2) && JSON.stringify(node).length <= MAX_FLOW_LENGTH)) node.flow = true;
    },
  });
  let anchors = 0;
  shareTerms(document, () => {
    do anchors += 1;
    while (beside.includes(`&terms${anchors}`));
    return `terms${anchors}`;
  });
  if (isMap(document.contents)) explain(document.contents);
  const rulesets = document.get("rulesets");
  for (const [index, ruleset] of (isSeq(rulesets) ? rulesets.items : []).entries()) {
    if (isMap(ruleset)) Object.assign(ruleset, { commentBefore: ` ${rulesetNotes[index]}`, spaceBefore: index > 0 });
  }
  return document.toString(FORMAT).trimStart();
}
