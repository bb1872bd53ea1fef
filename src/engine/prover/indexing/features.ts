import type { Implication } from "../clauses/clause.ts";
import { mix, type Node, type NodeStore } from "../nodes/node.ts";

/** The words of each kind of feature are a power of two, and start at these offsets. */
const CONCLUSION_EDGES = 0;
const HYPOTHESIS_EDGES = 8;
const PATHS = 16;
const WORDS_OF_A_KIND = 8;
export const WORDS = 24;
const DEPTH = 5;

/**
 * Writes a bit for each path from a fact to a head near its root, and one for each edge between two heads at any depth,
 * hashed into the words from `start` on. A clause has at least the bits of any clause that subsumes it.
 */
export function writeFeatures(store: NodeStore, clause: Implication, words: Int32Array, start: number): void {
  const { conclusion, hypotheses } = clause;
  words.fill(0, start, start + WORDS);
  addPaths(words, start + PATHS, conclusion, 1, DEPTH);
  addEdges(words, start + CONCLUSION_EDGES, conclusion, store.newStamp());
  const stamp = store.newStamp();
  for (let i = 0; i < hypotheses.length; i++) {
    addPaths(words, start + PATHS, hypotheses[i], 2, DEPTH);
    addEdges(words, start + HYPOTHESIS_EDGES, hypotheses[i], stamp);
  }
}

function addPaths(words: Int32Array, start: number, node: Node, path: number, depth: number): void {
  const hash = mix(path, node.head.id);
  words[start + (hash & (WORDS_OF_A_KIND - 1))] |= 1 << (hash >>> 3);
  if (depth === 1) return;
  const { args } = node;
  for (let i = 0; i < args.length; i++) if (args[i].rank < 0) addPaths(words, start, args[i], hash + i, depth - 1);
}

function addEdges(words: Int32Array, start: number, node: Node, stamp: number): void {
  node.stamp = stamp;
  const { head, args } = node;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.rank >= 0) continue;
    const hash = mix(16 * head.id + i, arg.head.id);
    words[start + (hash & (WORDS_OF_A_KIND - 1))] |= 1 << (hash >>> 3);
    if (arg.stamp !== stamp) addEdges(words, start, arg, stamp);
  }
}
