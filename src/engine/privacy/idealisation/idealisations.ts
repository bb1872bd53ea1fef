import type { IdealisationKind, VerifyOptions } from "../../report/index.ts";
import type { FunctionSymbol, Theory } from "../../terms/index.ts";
import { sendsOf } from "../class/roles.ts";
import type { Idealisation, Protocol } from "../protocol.ts";
import { abstractProtocol, type Heuristic } from "./abstraction.ts";
import { Observer } from "./observer.ts";
import { outline } from "./outline.ts";
import { Rehearsal } from "./rehearsal.ts";

type AutomaticKind = Exclude<IdealisationKind, "given">;

const CHEAPEST_FIRST: readonly AutomaticKind[] = ["semantic", "quasi-syntactic", "syntactic", "observable"];

/**
 * The idealisations worth a proof of frame opacity, cheapest first and built on demand. One given in the file always
 * gets its proof. The others do only if two honest runs do not already refute them. If that leaves none, the one
 * closest to what an observer sees is given all the same, so that its failure can be shown.
 *
 * As in UKano, outputs without a hint in a file that has some are idealised quasi-syntactically, or, with `keepGiven`,
 * by the chosen heuristic.
 */
export function* idealisations(
  protocol: Protocol,
  theory: Theory,
  choice?: VerifyOptions["idealisation"],
  keepGiven = false,
): Generator<Idealisation, void, void> {
  const rehearsal = new Rehearsal(protocol, theory);
  const seen = new Set<string>();
  const isOneKind = choice !== undefined && choice !== "automatic" && choice !== "given";
  const usesHints = isOneKind ? keepGiven : choice !== "automatic";
  const given = usesHints ? givenIdealisation(rehearsal, isOneKind ? choice : "quasi-syntactic") : undefined;
  if (given !== undefined) {
    seen.add(outline(given, protocol));
    yield given;
    if (choice !== undefined) return;
  }
  let fallback: Idealisation | undefined;
  let found = given !== undefined;
  for (const kind of isOneKind ? [choice] : CHEAPEST_FIRST) {
    for (const heuristic of heuristics(kind, rehearsal)) {
      const candidate = { kind, terms: abstractProtocol(heuristic, rehearsal) };
      if (fallback?.kind !== kind) fallback = candidate;
      const description = outline(candidate, protocol);
      if (seen.has(description)) continue;
      seen.add(description);
      if (rehearsal.refutes(candidate)) continue;
      found = true;
      yield candidate;
    }
  }
  if (!found && fallback !== undefined) yield fallback;
}

/** Absent if the file has no hint, or a faulty one. */
function givenIdealisation(rehearsal: Rehearsal, otherwise: AutomaticKind): Idealisation | undefined {
  const { initiator, responder } = rehearsal.protocol;
  const hinted = [initiator, responder].flatMap(sendsOf).filter(({ hint }) => hint !== undefined);
  if (hinted.length === 0) return undefined;
  const terms = abstractProtocol(heuristics(otherwise, rehearsal)[0], rehearsal);
  for (const send of hinted) {
    if (send.ideal === undefined) return undefined;
    terms.set(send, send.ideal);
  }
  return { kind: "given", terms };
}

function heuristics(kind: AutomaticKind, rehearsal: Rehearsal): Heuristic[] {
  const { theory } = rehearsal.algebra;
  const isFree = (symbol: FunctionSymbol): boolean => symbol.isData || !theory.occursInEquations(symbol);
  const syntactic: Heuristic = {
    keepsInputs: true,
    keepsSymbol: () => true,
    keepsRecipe: () => false,
    copiesShapes: false,
  };
  switch (kind) {
    case "semantic":
      return [
        {
          ...syntactic,
          keepsInputs: false,
          keepsSymbol: ({ isData }) => isData,
          copiesShapes: true,
        },
      ];
    case "quasi-syntactic":
      return [{ ...syntactic, keepsSymbol: isFree }];
    case "syntactic":
      return [syntactic];
    case "observable": {
      const observer = new Observer(rehearsal);
      const eavesdropped: Heuristic = {
        keepsInputs: true,
        keepsSymbol: (symbol, value) => symbol.isData || (value?.symbol === symbol && observer.seesRoot(value)),
        keepsRecipe: (value) => value !== undefined && observer.knows(value),
        copiesShapes: true,
      };
      // An active attacker sees more than the honest run shows: he can open what is encrypted for a key that he sent.
      const active = { ...eavesdropped, keepsRecipe: () => true };
      return [
        eavesdropped,
        { ...active, keepsSymbol: (symbol, value) => isFree(symbol) || eavesdropped.keepsSymbol(symbol, value) },
        { ...active, keepsSymbol: () => true },
      ];
    }
  }
}
