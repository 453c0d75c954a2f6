// An expression with its names resolved and its exact constants folded. A node may have several parents.
import type { NumberLike } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import type { Rational } from "../rational.ts";
import type { Link } from "../syntax/parse.ts";

interface Facts {
  /** The index in the text to which an error should point. */
  readonly at: number;
  /** It depends on an integrand's argument. */
  readonly varies: boolean;
  /** Its value is real wherever it is finite. */
  readonly isReal: boolean;
}

export type Node = Facts &
  (
    | { readonly kind: "rational"; readonly value: Rational }
    // A caller's number, or a decimal too long to hold exactly.
    | { readonly kind: "given"; readonly value: NumberLike }
    // An earlier expression, under a name.
    | { readonly kind: "formula"; readonly valueAt: (precision: number) => AnyBall }
    | { readonly kind: "variable" }
    | { readonly kind: "negation"; readonly operand: Node }
    | { readonly kind: "chain"; readonly first: Node; readonly rest: readonly Link<Node>[] }
    // Any other power is a call of pow.
    | { readonly kind: "power"; readonly base: Node; readonly exponent: bigint }
    | { readonly kind: "call"; readonly name: string; readonly args: readonly Node[] }
  );

export type Call = Extract<Node, { kind: "call" }>;
export type Chain = Extract<Node, { kind: "chain" }>;

export function rationalOf(node: Node): Rational | undefined {
  return node.kind === "rational" ? node.value : undefined;
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === "call") return node.args;
  if (node.kind === "chain") return [node.first, ...node.rest.map(({ operand }) => operand)];
  return node.kind === "negation" ? [node.operand] : node.kind === "power" ? [node.base] : [];
}

/** Every node of the tree, once. */
export function nodesOf(root: Node): Node[] {
  const found = new Set([root]);
  for (const node of found) for (const child of childrenOf(node)) found.add(child);
  return [...found];
}

/** The functions that are constant between jumps. */
export const JUMPS = ["floor", "ceil", "sign"];

export function callsOf(tree: Node, names: readonly string[]): Call[] {
  return nodesOf(tree).filter((node): node is Call => node.kind === "call" && names.includes(node.name));
}

/** A recursive function that does its work once for each node. */
export function perNode<T>(compute: (node: Node, recurse: (child: Node) => T) => T): (node: Node) => T {
  const known = new Map<Node, T>();
  const recurse = (node: Node): T => {
    if (!known.has(node)) known.set(node, compute(node, recurse));
    return known.get(node) as T;
  };
  return recurse;
}
