import type { IdealisationKind, VerifyOptions } from "../../report/index.ts";
import { printTerm, type FunctionSymbol, type Term, type Theory } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import type { Idealisation, Protocol, Send } from "../protocol.ts";
import { abstractRole, type Heuristic } from "./abstraction.ts";
import { Observer } from "./observer.ts";
import { Rehearsal } from "./rehearsal.ts";

type AutomaticKind = Exclude<IdealisationKind, "given">;

const CHEAPEST_FIRST: readonly AutomaticKind[] = ["semantic", "quasi-syntactic", "syntactic", "observable"];

/**
 * The idealisations worth a proof of frame opacity, cheapest first and built on demand. One given in the file always
 * gets its proof. The others do only if two honest runs do not already refute them. If that leaves none, the one
 * closest to what an observer sees is given all the same, so that its failure can be shown.
 */
export function* idealisations(
  protocol: Protocol,
  theory: Theory,
  choice?: VerifyOptions["idealisation"],
): Generator<Idealisation, void, void> {
  const rehearsal = new Rehearsal(protocol, theory);
  const seen = new Set<string>();
  const given = choice === undefined || choice === "given" ? givenIdealisation(rehearsal) : undefined;
  if (given !== undefined) {
    seen.add(describe(given, protocol));
    yield given;
    if (choice === "given") return;
  }
  const isOneKind = choice !== undefined && choice !== "automatic" && choice !== "given";
  let fallback: Idealisation | undefined;
  let found = given !== undefined;
  for (const kind of isOneKind ? [choice] : CHEAPEST_FIRST) {
    for (const heuristic of heuristics(kind, rehearsal)) {
      const candidate = { kind, terms: abstractProtocol(heuristic, rehearsal) };
      if (fallback?.kind !== kind) fallback = candidate;
      const description = describe(candidate, protocol);
      if (seen.has(description)) continue;
      seen.add(description);
      if (rehearsal.refutes(candidate)) continue;
      found = true;
      yield candidate;
    }
  }
  if (!found && fallback !== undefined) yield fallback;
}

/** An output without a hint is idealised quasi-syntactically, as UKano does. A faulty hint spoils the whole. */
function givenIdealisation(rehearsal: Rehearsal): Idealisation | undefined {
  const { initiator, responder } = rehearsal.protocol;
  const hinted = [initiator, responder].flatMap(sendsOf).filter(({ hint }) => hint !== undefined);
  if (hinted.length === 0) return undefined;
  const terms = abstractProtocol(heuristics("quasi-syntactic", rehearsal)[0], rehearsal);
  for (const send of hinted) {
    if (send.ideal === undefined) return undefined;
    terms.set(send, send.ideal);
  }
  return { kind: "given", terms };
}

function heuristics(kind: AutomaticKind, rehearsal: Rehearsal): Heuristic[] {
  const { theory } = rehearsal.stage.algebra;
  const isFree = (symbol: FunctionSymbol): boolean => symbol.isData || !theory.occursInEquations(symbol);
  const syntactic: Heuristic = {
    keepsInputs: true,
    keepsSymbol: () => true,
    keepsRecipe: () => false,
    copiesRoot: () => false,
  };
  switch (kind) {
    case "semantic":
      return [
        {
          ...syntactic,
          keepsInputs: false,
          keepsSymbol: ({ isData }) => isData,
          copiesRoot: ({ symbol }) => symbol.isData,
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
        copiesRoot: (value) => observer.seesRoot(value),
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

function abstractProtocol(heuristic: Heuristic, rehearsal: Rehearsal): Map<Send, Term> {
  const { initiator, responder } = rehearsal.protocol;
  return new Map([initiator, responder].flatMap((role) => [...abstractRole(role, heuristic, rehearsal)]));
}

/** The same for two idealisations that differ only in what their name variables are called. */
function describe({ terms }: Idealisation, { system, initiator, responder }: Protocol): string {
  const lines = [initiator, responder].flatMap((role) => {
    const numbered: Term[] = [...system.constants, ...inputVariables(role)];
    const number = (term: Term): string | undefined => {
      if (term.kind !== "variable") return undefined;
      return `#${numbered.includes(term) ? numbered.indexOf(term) : numbered.push(term) - 1}`;
    };
    return sendsOf(role)
      .flatMap((send) => terms.get(send) ?? [])
      .map((term) => printTerm(term, number));
  });
  return lines.join("\n");
}
