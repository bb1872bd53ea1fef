import type { Source } from "../clauses/clause.ts";
import { DiscriminationTree } from "../indexing/discriminationTree.ts";
import { OPEN, PARTNER_BANK, type Head, type Node } from "../nodes/node.ts";
import type { Workspace } from "../nodes/workspace.ts";
import { withoutComputable } from "./computable.ts";

/** An argument of a head. */
type Position = readonly [Head, number];

/**
 * Where the attacker's messages can come from. A position is open if some clause passes on what stands there towards
 * him, as decryption does with the first argument of a ciphertext and not with its key. By induction on a derivation,
 * a message that is reached from a derived fact through open positions is an instance of a term that is reached so in
 * the conclusion of a source, or else he built it himself from what he knew. This is for clauses with one side.
 */
export class Origins {
  private readonly open = new Map<Head, boolean[]>();
  private readonly terms = new DiscriminationTree<Node>();

  private constructor(private readonly workspace: Workspace) {}

  /** Undefined if some clause may conclude any message at all. */
  static of(workspace: Workspace, sources: readonly Source[]): Origins | undefined {
    const { store, unifier } = workspace;
    const origins = new Origins(workspace);
    const clauses = sources
      .map(({ implication }) => implication)
      .filter(
        ({ hypotheses, conclusion }) =>
          hypotheses.includes(conclusion) || withoutComputable(store, [...hypotheses, conclusion]).includes(conclusion),
      );
    for (const { conclusion } of clauses) if (conclusion.head.kind === "attacker") origins.opens([conclusion.head, 0]);
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const { hypotheses, conclusion } of clauses) {
        const passed = origins.reached([conclusion]).filter(({ rank }) => rank >= 0);
        const received = passed.length === 0 ? [] : origins.reached(hypotheses);
        for (const variable of passed.filter((x) => !received.includes(x))) {
          const path = origins.cheapestPath(hypotheses, variable);
          if (path === undefined) return undefined;
          for (const position of path) isGrowing = origins.opens(position) || isGrowing;
        }
      }
    }
    for (const term of origins.reached(clauses.map(({ conclusion }) => conclusion))) {
      if (term.rank >= 0 || term.head.transparent || (term.head.kind !== "symbol" && term.head.kind !== "name"))
        continue;
      unifier.begin(PARTNER_BANK);
      origins.terms.add(term, unifier.copy(term));
    }
    return origins;
  }

  /** Whether the attacker never knows any instance of the message. */
  isSecret(message: Node): boolean {
    const { head, args } = message;
    if (head.kind !== "symbol" && head.kind !== "name") return false;
    message.secret ??=
      (!head.buildable || args.some((arg) => this.isSecret(arg))) && (head.transparent || !this.isPassedOn(message));
    return message.secret;
  }

  private isPassedOn(message: Node): boolean {
    const { unifier, counts } = this.workspace;
    const { mark } = unifier;
    // It is done once for all goals, so it is charged to none.
    const { unifications } = counts;
    const isPassedOn = this.terms.find(message, "unifiable").some((terms) =>
      terms.some((term) => {
        const unifies = unifier.unify(message, term);
        unifier.undo(mark);
        return unifies;
      }),
    );
    counts.unifications = unifications;
    return isPassedOn;
  }

  private opens([head, index]: Position): boolean {
    const positions = this.open.get(head) ?? [];
    const isNew = !positions[index];
    positions[index] = true;
    this.open.set(head, positions);
    return isNew;
  }

  private reached(facts: readonly Node[]): Node[] {
    const found = new Set(facts);
    for (const { head, args } of found) this.open.get(head)?.forEach((_, i) => found.add(args[i]));
    return [...found];
  }

  /** The way to the variable, in a fact that is resolved, with the fewest positions still closed. */
  private cheapestPath(hypotheses: readonly Node[], variable: Node): Position[] | undefined {
    const paths = new Map<Node, Position[] | undefined>([[variable, []]]);
    const shorter = (best: Position[] | undefined, other: Position[] | undefined): Position[] | undefined =>
      other !== undefined && (best === undefined || other.length < best.length) ? other : best;
    const within = (node: Node): Position[] | undefined => {
      if (paths.has(node) || (node.flags & OPEN) === 0) return paths.get(node);
      const ways = node.args.map((arg, i) => {
        const rest = within(arg);
        return rest && (this.open.get(node.head)?.[i] ? rest : [[node.head, i] as const, ...rest]);
      });
      const best = ways.reduce(shorter, undefined);
      paths.set(node, best);
      return best;
    };
    const stored = hypotheses.filter(({ head }) => !head.inert && head.kind !== "predicate");
    return stored.map(within).reduce(shorter, undefined);
  }
}
