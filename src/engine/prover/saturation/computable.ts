import type { Node, NodeStore } from "../nodes/node.ts";

/**
 * Drops each attacker(M) that he can build from the other hypotheses with public constructors. Resolution would get
 * there too, but only after trying every other source of M.
 */
export function withoutComputable(store: NodeStore, hypotheses: readonly Node[]): readonly Node[] {
  let kept: Node[] | undefined;
  let stamp = 0;
  let marked: Node["head"] | undefined;
  for (let i = 0; i < hypotheses.length; i++) {
    const { head, args } = hypotheses[i];
    const isCandidate = head.kind === "attacker" && args[0].head.buildable && args[0] === args[args.length - 1];
    if (isCandidate && head !== marked) {
      marked = head;
      stamp = store.newStamp();
      for (const other of hypotheses)
        if (other.head === head && other.args[0] === other.args[args.length - 1]) other.args[0].stamp = stamp;
    }
    if (isCandidate && hasKnownArguments(args[0], stamp)) kept ??= hypotheses.slice(0, i);
    else kept?.push(hypotheses[i]);
  }
  return kept ?? hypotheses;
}

/** What is known has the stamp. */
function hasKnownArguments({ args }: Node, stamp: number): boolean {
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.stamp !== stamp && !(arg.head.buildable && hasKnownArguments(arg, stamp))) return false;
    arg.stamp = stamp;
  }
  return true;
}
