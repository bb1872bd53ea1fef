import fc from "fast-check";
import { expect, test } from "vitest";
import { compileTheory, Signature } from "../../terms/index.ts";
import { Clause } from "../clauses/clause.ts";
import { ClauseSet } from "./clauseSet.ts";
import { DiscriminationTree } from "./discriminationTree.ts";
import { CLAUSE_BANK, PARTNER_BANK } from "../nodes/node.ts";
import { Subsumption } from "./subsumption.ts";
import { Workspace } from "../nodes/workspace.ts";

const RUNS = { seed: 20, numRuns: 150 };

/** A term is a variable's number, or a symbol with its arguments. */
const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 5, depthSize: "medium" },
    fc.nat(2),
    fc.constantFrom(["a"], ["b"]),
    fc.tuple(fc.constant("f"), tie("term")),
    fc.tuple(fc.constant("g"), tie("term"), tie("term")),
  ),
}));
const clause = fc.record({ conclusion: term, hypotheses: fc.array(term, { maxLength: 3 }) });

function setUp() {
  const { theory } = compileTheory(new Signature(), []);
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  const workspace = new Workspace(theory, { ignoreTypes: true, attacker: "active" }, counts);
  const { store, vocabulary } = workspace;
  const heads = Object.fromEntries([..."abfg"].map((name) => [name, store.head(name, { kind: "vector" })]));
  const node = (tree, bank = CLAUSE_BANK) =>
    typeof tree === "number"
      ? store.variable(bank, tree)
      : store.make(
          heads[tree[0]],
          tree.slice(1).map((arg) => node(arg, bank)),
        );
  const fact = (tree, bank) => vocabulary.knows(0, "", [node(tree, bank)]);
  const clauseOf = (plain) => {
    const implication = {
      conclusion: fact(plain.conclusion),
      hypotheses: plain.hypotheses.map((tree) => fact(tree)),
      constraints: [],
    };
    return new Clause(implication.hypotheses, [], implication.conclusion, {
      implication,
      origin: { kind: "goal" },
    });
  };
  return { workspace, node, fact, clauseOf };
}

function plainMatch(pattern, target, bindings) {
  if (typeof pattern === "number") return (bindings[pattern] ??= JSON.stringify(target)) === JSON.stringify(target);
  return pattern[0] === target[0] && pattern.slice(1).every((arg, i) => plainMatch(arg, target[i + 1], bindings));
}

function plainSubsumes(general, specific) {
  const embeds = ([first, ...rest], targets, bindings) =>
    first === undefined ||
    targets.some((target, i) => {
      const extended = [...bindings];
      return plainMatch(first, target, extended) && embeds(rest, targets.toSpliced(i, 1), extended);
    });
  const bindings = [];
  return (
    plainMatch(general.conclusion, specific.conclusion, bindings) &&
    embeds(general.hypotheses, specific.hypotheses, bindings)
  );
}

function plainSubstitute(tree, values) {
  return typeof tree === "number"
    ? values[tree]
    : [tree[0], ...tree.slice(1).map((arg) => plainSubstitute(arg, values))];
}

test("a unifier unifies, and is found for any two generalisations of one term", () => {
  fc.assert(
    fc.property(term, term, fc.tuple(term, term, term), (left, right, values) => {
      const { workspace, node } = setUp();
      const { unifier } = workspace;
      unifier.assuming([node(left)], [node(right)], () =>
        expect(unifier.resolve(node(left))).toBe(unifier.resolve(node(right))),
      );
      const instance = node(plainSubstitute(left, values), PARTNER_BANK);
      expect(unifier.unify(node(left), instance)).toBe(true);
      expect(unifier.resolve(node(left))).toBe(unifier.resolve(instance));
    }),
    RUNS,
  );
});

test("the index offers every fact that unifies", () => {
  fc.assert(
    fc.property(fc.array(term, { minLength: 30, maxLength: 80 }), term, (stored, query) => {
      const { workspace, fact } = setUp();
      const tree = new DiscriminationTree();
      const facts = stored.map((one) => fact(one, PARTNER_BANK));
      for (const one of facts) tree.add(one, one);
      const offered = tree.find(fact(query), "unifiable").flat();
      for (const one of facts) workspace.unifier.assuming([one], [fact(query)], () => expect(offered).toContain(one));
    }),
    RUNS,
  );
});

test("indexed subsumption agrees with the plain kind, in both directions", () => {
  let subsumed = 0;
  fc.assert(
    fc.property(fc.array(clause, { minLength: 5, maxLength: 25 }), fc.tuple(term, term, term), (drawn, values) => {
      const { workspace, clauseOf } = setUp();
      const instances = drawn.slice(0, 3).map(({ conclusion, hypotheses }) => ({
        conclusion: plainSubstitute(conclusion, values),
        hypotheses: hypotheses.map((tree) => plainSubstitute(tree, values)).reverse(),
      }));
      const set = new ClauseSet(workspace.store, new Subsumption(workspace));
      let kept = [];
      for (const plain of [instances[0], ...drawn, ...instances]) {
        const made = clauseOf(plain);
        const expected = kept.some((entry) => plainSubsumes(entry.plain, plain));
        expect(set.subsumes(made)).toBe(expected);
        if (expected) subsumed++;
        if (expected) continue;
        set.add(made);
        for (const entry of kept) expect(entry.made.dead).toBe(plainSubsumes(plain, entry.plain));
        kept = [...kept.filter((entry) => !entry.made.dead), { plain, made }];
      }
    }),
    RUNS,
  );
  expect(subsumed).toBeGreaterThan(RUNS.numRuns);
});

test("forgetting nodes leaves the older ones shared", () => {
  fc.assert(
    fc.property(fc.array(term), fc.array(term), (older, newer) => {
      const { workspace, node } = setUp();
      const nodes = older.map((tree) => node(tree));
      const { count } = workspace.store;
      for (const tree of newer) node(tree);
      workspace.store.rollBack(count);
      older.forEach((tree, i) => expect(node(tree)).toBe(nodes[i]));
      expect(workspace.store.count).toBe(count);
    }),
    RUNS,
  );
});
