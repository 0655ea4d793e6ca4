import type { PathPattern } from "../../model/rules.ts";
import { remembered } from "../../once.ts";
import { NameSet } from "./name-set.ts";
import type { Step } from "./shape.ts";
import { shapeOf } from "./syntaxes.ts";

/** A point between two names of a path. Patterns that begin alike share their first nodes. */
class Node {
  exact: Map<string, Node> | undefined;
  wild: NameSet<Node> | undefined;
  /** Where `**` leads: to a node that may also stay put for a name. */
  depths: Node[] | undefined;
  /** The patterns that end here. */
  ends: number[] | undefined;
  /** The last step of a walk that reached it. */
  seen = 0;
  readonly stays: "never" | "always" | "unless-dot";

  constructor(stays: Node["stays"] = "never") {
    this.stays = stays;
  }

  after(step: Step): Node {
    if (typeof step === "string") {
      this.exact ??= new Map();
      return remembered(this.exact, step, () => new Node());
    }
    if (step.kind === "name") {
      this.wild ??= new NameSet();
      return this.wild.add(step, () => new Node());
    }
    const stays = step.dots ? "always" : "unless-dot";
    if (this.stays === stays) return this;
    this.depths ??= [];
    const shared = this.depths.find((node) => node.stays === stays);
    const node = shared ?? new Node(stays);
    if (!shared) this.depths.push(node);
    return node;
  }
}

/** The answers so far, by the nodes at which a walk ended. */
class Outcome {
  hits: readonly number[] | undefined;
  readonly after = new Map<Node, Outcome>();
}

const MAX_OUTCOMES = 50_000;

/**
 * Many patterns in one tree, which a path walks name by name along every branch that fits. A name is read once for each
 * node that is still in play, so the time is linear in the path, and patterns for other folders cost nothing.
 */
export class PatternSet {
  private readonly inverted: number[] = [];
  /** The folders of the path before, and the nodes in play at the root and inside each. Neighbours share most. */
  private readonly folders: string[] = [];
  private readonly trail: (readonly Node[])[];
  private folder = "";
  private inPlay: readonly Node[];
  private outcomes = new Outcome();
  private outcomeCount = 0;
  private step = 1;
  private reached: Node[] = [];

  constructor(patterns: readonly PathPattern[]) {
    const root = new Node();
    for (const [index, pattern] of patterns.entries()) {
      const { routes, inverted } = shapeOf(pattern);
      if (inverted) this.inverted.push(index);
      for (const route of routes) {
        const node = route.reduce((above, step) => above.after(step), root);
        node.ends ??= [];
        node.ends.push(index);
      }
    }
    this.enter(root);
    this.inPlay = this.reached;
    this.trail = [this.reached];
  }

  /**
   * The positions of the patterns that match, in rising order. `negated` is not looked at. Paths with the same answer
   * mostly get the same list, so what is made from it can be remembered.
   */
  matching(path: string): readonly number[] {
    const nameStart = path.lastIndexOf("/") + 1;
    const folder = path.slice(0, nameStart);
    if (folder !== this.folder) {
      this.folder = folder;
      this.inPlay = this.inFolder(folder);
    }
    if (this.outcomeCount > MAX_OUTCOMES) {
      this.outcomes = new Outcome();
      this.outcomeCount = 0;
    }
    const nodes = this.advance(this.inPlay, path.slice(nameStart));
    let outcome = this.outcomes;
    for (const node of nodes) if (node.ends) outcome = outcome.after.get(node) ?? this.addOutcome(outcome, node);
    outcome.hits ??= this.hitsAt(nodes);
    return outcome.hits;
  }

  private addOutcome(before: Outcome, node: Node): Outcome {
    const outcome = new Outcome();
    before.after.set(node, outcome);
    this.outcomeCount++;
    return outcome;
  }

  private hitsAt(nodes: readonly Node[]): number[] {
    const hits = new Set<number>();
    for (const { ends } of nodes) if (ends) for (const index of ends) hits.add(index);
    for (const index of this.inverted) if (!hits.delete(index)) hits.add(index);
    return [...hits].sort((a, b) => a - b);
  }

  private inFolder(path: string): readonly Node[] {
    const { folders, trail } = this;
    let depth = 0;
    for (let start = 0; start < path.length; depth++) {
      const end = path.indexOf("/", start);
      const folder = path.slice(start, end);
      if (folder !== folders[depth]) {
        folders.length = depth;
        folders.push(folder);
        trail[depth + 1] = this.advance(trail[depth] ?? [], folder);
      }
      start = end + 1;
    }
    return trail[depth] ?? [];
  }

  private advance(nodes: readonly Node[], name: string): readonly Node[] {
    this.step++;
    this.reached = [];
    for (const node of nodes) {
      if (node.stays === "always" || (node.stays === "unless-dot" && !name.startsWith("."))) this.enter(node);
      const exact = node.exact?.get(name);
      if (exact) this.enter(exact);
      node.wild?.match(name, this.enter);
    }
    return this.reached;
  }

  private readonly enter = (node: Node): void => {
    if (node.seen === this.step) return;
    node.seen = this.step;
    this.reached.push(node);
    if (node.depths) for (const below of node.depths) this.enter(below);
  };
}
