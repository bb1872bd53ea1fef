import { OPEN, type Node, type NodeRule, type NodeStore } from "./node.ts";

/** One-way matching. Every node of a pattern remembers its image, so shared subterms are matched once. */
export class Matcher {
  private readonly trail: Node[] = [];

  constructor(private readonly store: NodeStore) {}

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    for (let i = trail.length - 1; i >= mark; i--) {
      trail[i].image = undefined;
      trail.pop();
    }
  }

  /** The target's variables count as constants, even where the pattern has them too. After a failure the caller must undo. */
  match(pattern: Node, target: Node): boolean {
    if ((pattern.flags & OPEN) === 0) return pattern === target;
    if (pattern.image !== undefined) return pattern.image === target;
    if (pattern.rank < 0) {
      if (pattern.head !== target.head || (pattern.paths & ~target.paths) !== 0 || pattern.size > target.size)
        return false;
      const { args } = pattern;
      for (let i = 0; i < args.length; i++) if (!this.match(args[i], target.args[i])) return false;
    }
    pattern.image = target;
    this.trail.push(pattern);
    return true;
  }

  matchAll(patterns: readonly Node[], targets: readonly Node[]): boolean {
    for (let i = 0; i < patterns.length; i++) if (!this.match(patterns[i], targets[i])) return false;
    return true;
  }

  isInstance(pattern: Node, target: Node): boolean {
    const { mark } = this;
    const matches = this.match(pattern, target);
    this.undo(mark);
    return matches;
  }

  /** The pattern with the images of its variables. A variable that has none stays. */
  instantiate(pattern: Node): Node {
    if (pattern.image !== undefined) return pattern.image;
    if ((pattern.flags & OPEN) === 0 || pattern.rank >= 0) return pattern;
    return this.store.make(
      pattern.head,
      pattern.args.map((arg) => this.instantiate(arg)),
    );
  }

  /** The result of the rule on these arguments, if it applies. */
  rewrite(rule: NodeRule, args: readonly Node[]): Node | undefined {
    const { mark } = this;
    const result = this.matchAll(rule.args, args) ? this.instantiate(rule.result) : undefined;
    this.undo(mark);
    return result;
  }
}
