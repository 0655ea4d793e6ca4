import type { Node as RawNode } from "web-tree-sitter";
import { lastStartingBy, type Span } from "../align.ts";

/** The text of a tree. `code` has the comments blanked, once they are known. */
export interface Source {
  readonly text: string;
  code: string;
}

interface Shape extends Span {
  readonly type: string;
  /** Its place among the children of its parent. */
  readonly index?: number;
  readonly raw?: RawNode;
}

/** A syntax node whose children cross over from WebAssembly only when asked for. Valid while its tree lives. */
export class SyntaxNode implements Span {
  readonly type: string;

  readonly start: number;
  readonly end: number;
  readonly raw: RawNode | undefined;
  readonly parent: SyntaxNode | undefined;
  readonly source: Source;
  readonly depth: number;
  readonly #index: number | undefined;
  #children: SyntaxNode[] | undefined;

  constructor(source: Source, parent: SyntaxNode | undefined, shape: Shape) {
    this.source = source;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.type = shape.type;
    this.#index = shape.index;
    this.start = shape.start;
    this.end = shape.end;
    this.raw = shape.raw;
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get code(): string {
    return this.source.code.slice(this.start, this.end);
  }

  get field(): string | undefined {
    return this.#index === undefined ? undefined : (this.parent?.raw?.fieldNameForChild(this.#index) ?? undefined);
  }

  get children(): readonly SyntaxNode[] {
    this.#children ??= (this.raw?.children ?? []).map(
      (raw, index) =>
        new SyntaxNode(this.source, this, { type: raw.type, index, start: raw.startIndex, end: raw.endIndex, raw }),
    );
    return this.#children;
  }

  /** The children that are neither punctuation nor comments. */
  get named(): SyntaxNode[] {
    return this.children.filter((child) => child.raw?.isNamed && !child.type.endsWith("comment"));
  }

  child(field: string): SyntaxNode | undefined {
    const id = this.raw?.childForFieldName(field)?.id;
    return id === undefined ? undefined : this.children.find(({ raw }) => raw?.id === id);
  }

  /** The child that stands this many places from this one. */
  sibling(distance: number): SyntaxNode | undefined {
    const siblings = this.parent?.children ?? [];
    return siblings[lastStartingBy(siblings, this.start, ({ start }) => start) + distance];
  }

  /** A stretch of this node's text that the grammar gives no node of its own. */
  piece(type: string, start: number, end: number): SyntaxNode {
    return new SyntaxNode(this.source, this, { type, start, end });
  }

  /** The innermost node at an offset. */
  at(offset: number): SyntaxNode {
    let node: SyntaxNode = this;
    for (;;) {
      const child: SyntaxNode | undefined = node.children[lastStartingBy(node.children, offset, ({ start }) => start)];
      if (!child || child.end <= offset) return node;
      node = child;
    }
  }

  /** Innermost first. */
  *ancestors(): Generator<SyntaxNode> {
    for (let node = this.parent; node; node = node.parent) yield node;
  }

  closest(types: readonly string[]): SyntaxNode | undefined {
    for (const node of this.ancestors()) if (types.includes(node.type)) return node;
    return undefined;
  }

  holds({ start, end }: Span): boolean {
    return this.start <= start && end <= this.end;
  }
}
