import { readModel } from "../src/engine/language/index.ts";
import {
  chooseIdealisation,
  classify,
  exportEncodings,
  provePrivacy,
  recogniseSystem,
  type PrivacyProof,
  type TwoPartySystem,
} from "../src/engine/privacy/index.ts";
import type { Status, VerifyOptions } from "../src/engine/report/index.ts";
import { compileTheory, finish, within } from "../src/engine/terms/index.ts";
import type { ProVerifRun } from "./proverif.ts";

/** An exported file, and what Sosie makes of each claim in it, in the file's order. */
export interface Question {
  readonly name: string;
  readonly text: string;
  readonly claims: readonly { readonly title: string; readonly status: Status }[];
}

/** The exports have no sequential sessions, so Sosie is asked about the same concurrent system. */
function concurrent(system: TwoPartySystem): TwoPartySystem {
  const { initiator, responder } = system;
  return { ...system, initiator: { ...initiator, sequential: false }, responder: { ...responder, sequential: false } };
}

/** The two questions about a model, or the reason why it has no export. Sosie gets `ticks` of work for each. */
export function questionsAbout(name: string, text: string, ticks: number): Question[] | string {
  const { model, diagnostics } = readModel(text);
  if (model === undefined) return `unreadable: ${diagnostics.find(({ severity }) => severity === "error")?.message}`;
  const { system } = recogniseSystem(model);
  if (system === undefined) return "not a two-party protocol";
  if (model.signature.xor !== undefined) return "uses xor";
  const compiled = compileTheory(model.signature, model.equations);
  if (compiled.kind !== "theory") return compiled.message;
  const { theory } = compiled;
  const classified = classify(concurrent(system), theory);
  if (classified.kind !== "protocol") return "outside the class";
  const { protocol } = classified;
  const idealisation = finish(chooseIdealisation(protocol, theory));
  const prove = (only: VerifyOptions["only"]): PrivacyProof | undefined => {
    const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
    const anonymous = system.anonymousNames.length > 0;
    return finish(
      within(ticks, provePrivacy(protocol, theory, { anonymous, idealisations: [idealisation], only, counts })),
    );
  };
  const encodings = exportEncodings(protocol, idealisation);
  const proved = prove("well-authentication")?.wellAuthentication.conditionals ?? [];
  const conditionals = [protocol.initiator, protocol.responder].flatMap(({ party, steps }) => {
    const outcomes = proved.filter((conditional) => conditional.party === party && conditional.status !== "safe");
    const unsafe = steps
      .flatMap((step) => (step.kind === "receive" ? step.conditionals : []))
      .filter(({ safe }) => !safe);
    return unsafe.map(({ range }, i): Question["claims"][number] => {
      const outcome = outcomes.at(i)?.status;
      const status = outcome === "authenticated" ? "holds" : outcome === "failing" ? "fails" : "unknown";
      return { title: `the conditional at line ${range.line}`, status };
    });
  });
  const trivial = { title: "the trivial query", status: "holds" } as const;
  const opacity = { title: "frame opacity", status: prove("frame opacity")?.frameOpacity.status ?? "unknown" };
  return [
    { name: `${name}.fo.pv`, text: encodings.frameOpacity, claims: [opacity] },
    {
      name: `${name}.wa.pv`,
      text: encodings.wellAuthentication,
      claims: conditionals.length > 0 ? conditionals : [trivial],
    },
  ];
}

/** ProVerif never refutes an equivalence, so its "cannot be proved" counts as a failure of the claim. */
export function disagreements({ claims }: Question, { outcome, verdicts, error }: ProVerifRun): string[] {
  if (outcome === "failed") return [`ProVerif refuses the file: ${error ?? "it gave no message"}`];
  if (outcome === "finished" && verdicts.length !== claims.length) {
    return [`ProVerif gives ${verdicts.length} answers to ${claims.length} questions`];
  }
  return verdicts.flatMap((verdict, i) => {
    const { title, status } = claims[i];
    const agrees = status === "unknown" || (status === "holds") === (verdict === "proved");
    return agrees ? [] : [`${title} ${status} for Sosie, and ProVerif's verdict is "${verdict}"`];
  });
}
