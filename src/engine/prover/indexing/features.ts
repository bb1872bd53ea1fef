import type { Implication } from "../clauses/clause.ts";
import { mix, type Node } from "../nodes/node.ts";

export const WORDS = 8;
const DEPTH = 5;

/**
 * A bit for each path from a fact to a head near its root, hashed into a few words. A clause has at least
 * the bits of any clause that subsumes it.
 */
export function featuresOf({ conclusion, hypotheses }: Implication): number[] {
  const features = [0, 0, 0, 0, 0, 0, 0, 0];
  addFeatures(features, conclusion, 1, DEPTH);
  for (const hypothesis of hypotheses) addFeatures(features, hypothesis, 2, DEPTH);
  return features;
}

function addFeatures(features: number[], node: Node, path: number, depth: number): void {
  const hash = mix(path, node.head.id);
  features[hash & (WORDS - 1)] |= 1 << ((hash >>> 3) % 30);
  if (depth === 1) return;
  const { args } = node;
  for (let i = 0; i < args.length; i++) if (args[i].rank < 0) addFeatures(features, args[i], hash + i, depth - 1);
}
