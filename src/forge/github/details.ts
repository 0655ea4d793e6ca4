import { ForgeError } from "../../model/errors.ts";
import { aliased, type Graph, type GraphError, within } from "./graphql.ts";
import { READ_PULLS } from "./lists.ts";
import type { PullNode } from "./nodes.ts";

/** A part of a pull request that only some policies need. */
export interface Detail<Node> {
  /** Selected on a pull request. Every alias in it starts with `detail`. */
  readonly fields: string;
  /** GitHub is still working it out, so it is worth asking again. */
  unsettled?(node: Node): boolean;
}

export interface Loaded<Node> {
  readonly node: Node;
  readonly errors: readonly GraphError[];
}

const POLL_MS = [300, 1000, 2000];

export const isDetailError = ({ path }: GraphError): boolean =>
  path?.some((field) => String(field).startsWith("detail")) ?? false;

/** Pull requests that were read together. */
interface Group {
  readonly nodes: ReadonlyMap<number, PullNode>;
  /** Details that the nodes hold already. */
  readonly included: ReadonlySet<Detail<never>>;
  readonly loaded: Map<Detail<never>, Promise<Map<number, Loaded<unknown>>>>;
}

/**
 * Keeps what was read with each pull request. A detail is fetched for a whole page of a sweep when the first pull request
 * on it needs it, and comes with the later pages unasked.
 */
export class Details {
  private readonly graph: Graph;
  private readonly groups = new Map<number, Group>();
  private readonly demanded = new Set<Detail<never>>();
  private sent = new Set<Detail<never>>();

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** The fields for a sweep's next page. */
  inDemand(): string {
    this.sent = new Set(this.demanded);
    return [...this.sent].map(({ fields }) => fields).join(" ");
  }

  /** Lets go of the page before. `spoilt`: some detail came with an error, so they are all fetched apart. */
  turnPage(nodes: readonly PullNode[], spoilt: boolean): void {
    this.groups.clear();
    this.keep(nodes, spoilt ? undefined : this.sent);
  }

  keep(nodes: readonly PullNode[], included: Group["included"] = new Set()): void {
    const group = { nodes: new Map(nodes.map((node) => [node.number, node])), included, loaded: new Map() };
    for (const { number } of nodes) this.groups.set(number, group);
  }

  /** After a write, nothing read before it may be given out. */
  forget(number: number): void {
    this.groups.delete(number);
  }

  node(number: number): PullNode | undefined {
    return this.groups.get(number)?.nodes.get(number);
  }

  /** The pull requests that were read together with the last one. */
  current(): PullNode[] {
    return [...this.groups.keys()].flatMap((number) => this.node(number) ?? []);
  }

  /** The detail for this pull request and all that were read with it. */
  async of<Node>(number: number, detail: Detail<Node>): Promise<{ own: Loaded<Node>; all: Loaded<Node>[] }> {
    this.demanded.add(detail);
    const group = this.groups.get(number);
    let loading = group?.loaded.get(detail) as Promise<Map<number, Loaded<Node>>> | undefined;
    if (!loading) {
      loading = this.load(
        detail,
        group ? [...group.nodes.keys()] : [number],
        group?.included.has(detail) ? group.nodes : undefined,
      );
      group?.loaded.set(detail, loading);
      loading.catch(() => group?.loaded.delete(detail));
    }
    const found = await loading;
    const own = found.get(number);
    if (!own) throw new ForgeError(`GitHub did not give the state of #${number}; run again.`);
    return { own, all: [...found.values()] };
  }

  private async load<Node>(
    detail: Detail<Node>,
    numbers: readonly number[],
    held?: Group["nodes"],
  ): Promise<Map<number, Loaded<Node>>> {
    const found = new Map(
      held
        ? [...held].map(([number, node]): [number, Loaded<Node>] => [number, { node: node as Node, errors: [] }])
        : await this.fetch(detail, numbers),
    );
    for (const pause of POLL_MS) {
      const unsettled = [...found].filter(([, { node }]) => detail.unsettled?.(node)).map(([number]) => number);
      if (unsettled.length === 0) break;
      await new Promise((done) => setTimeout(done, pause));
      for (const [number, loaded] of await this.fetch(detail, unsettled)) found.set(number, loaded);
      // A sweep cannot afford more for each page.
      if (numbers.length > 1) break;
    }
    return found;
  }

  private async fetch<Node>({ fields }: Detail<Node>, numbers: readonly number[]): Promise<[number, Loaded<Node>][]> {
    const { repository, errors } = await this.graph.ask<Record<string, Node | null>>(
      aliased("p", numbers, (number) => `pullRequest(number: ${number}) { ${fields} }`),
      { need: READ_PULLS, tolerate: ({ path = [] }) => path.length > 1 },
    );
    return numbers.flatMap((number, index) => {
      const node = repository[`p${index}`];
      return node ? [[number, { node, errors: errors.filter((error) => within(error, `p${index}`)) }]] : [];
    });
  }
}
