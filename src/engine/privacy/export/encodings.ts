import { printModel } from "../../language/index.ts";
import { receivesOf } from "../class/roles.ts";
import type { Idealisation, Protocol } from "../protocol.ts";
import { frameOpacityModel } from "./frameOpacity.ts";
import { wellAuthenticationModel } from "./wellAuthentication.ts";

/** Two files for ProVerif 2.05. */
export interface Encodings {
  readonly frameOpacity: string;
  readonly wellAuthentication: string;
}

/** The two conditions in the paper's own encodings, which owe nothing to those that Sosie proves. Throws for xor. */
export function exportEncodings(protocol: Protocol, idealisation: Idealisation): Encodings {
  const { model, initiator, responder, anonymousNames, sharing } = protocol.system;
  if (model.signature.xor !== undefined) throw new Error("A model with xor cannot be exported: ProVerif has no xor.");
  const scope = [
    anonymousNames.length > 0 &&
      `One more identity has a public ${anonymousNames.map(({ name }) => name).join(" and ")}, for anonymity.`,
    (initiator.sequential || responder.sequential) &&
      "Left out: ProVerif has no sequential sessions, so here they are concurrent. A proof carries over; a failure need not.",
  ];
  const receives = [protocol.initiator, protocol.responder].flatMap(receivesOf);
  const allSafe = receives.every(({ conditionals }) => conditionals.every(({ safe }) => safe));
  return {
    frameOpacity: [
      comment([
        `Frame opacity of ${initiator.name} and ${responder.name}, with the ${idealisation.kind} idealisation.`,
        'It holds if ProVerif answers "Diff-equivalence is true".',
        ...scope,
      ]),
      printModel(frameOpacityModel(protocol, idealisation)),
    ].join("\n"),
    wellAuthentication: [
      comment([
        `Well-authentication of ${initiator.name} and ${responder.name}, condition (i).`,
        allSafe
          ? "Every conditional is safe, so there is nothing to prove, and the only query is trivially true."
          : "It holds if ProVerif proves every query. There is one for each conditional that is not safe.",
        ...scope,
        sharing === "shared" &&
          "Left out: condition (ii), which Sosie checks on the roles and the idealisation by the paper's Lemma 1.",
      ]),
      printModel(wellAuthenticationModel(protocol)),
    ].join("\n"),
  };
}

function comment(lines: readonly (string | false)[]): string {
  return `(* ${lines.filter((line) => line !== false).join("\n   ")} *)\n`;
}
