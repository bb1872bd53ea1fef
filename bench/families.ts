import { readModel } from "../src/engine/language/index.ts";

/**
 * A challenge, then `length` messages sent in turn. Each holds a nonce, and a MAC of that nonce and of the
 * message before, which the receiver checks.
 */
export function macChain(length: number): string {
  const roles = [["new m0: bitstring;", "out(ci, m0);"], ["in(cr, m0: bitstring);"]];
  const channels = ["ci", "cr"];
  const positions = Array.from({ length }, (_, i) => i + 1);
  for (const i of positions) {
    const [sender, receiver] = [i % 2, (i + 1) % 2];
    const mac = `mac((tag${i}, m${i - 1}, n${i}), k)`;
    roles[sender].push(`new n${i}: bitstring;`, `let m${i} = (n${i}, ${mac}) in`, `out(${channels[sender]}, m${i});`);
    roles[receiver].push(
      `in(${channels[receiver]}, m${i}: bitstring);`,
      `let (n${i}: bitstring, t${i}: bitstring) = m${i} in`,
      `if t${i} = ${mac} then`,
    );
  }
  roles[(length + 1) % 2].push(`out(${channels[(length + 1) % 2]}, ok);`);
  return [
    "free ci, cr: channel.",
    "type key.",
    `const ok, ${positions.map((i) => `tag${i}`).join(", ")}: bitstring.`,
    "fun mac(bitstring, key): bitstring.",
    `let Initiator(k: key) =\n  ${roles[0].join("\n  ")} 0.`,
    `let Responder(k: key) =\n  ${roles[1].join("\n  ")} 0.`,
    "process ! new k: key; (! Initiator(k) | ! Responder(k))\n",
  ].join("\n");
}

/** The model with `factor` times its declarations and rules: renamed copies of all that precedes its first macro. */
export function withMoreDeclarations(text: string, factor: number): string {
  const { model } = readModel(text);
  if (model === undefined) throw new Error("The model to enlarge has an error.");
  const { signature, types } = model;
  const declared = signature.symbols.filter((symbol) => symbol !== signature.true && symbol !== signature.false);
  const names = new Set([...types, ...declared.map(({ name }) => name)]);
  const declarations = text.slice(0, text.search(/^let /m));
  const copies = Array.from({ length: factor - 1 }, (_, i) =>
    declarations.replace(/\w+/g, (word) => (names.has(word) ? `${word}_${i + 2}` : word)),
  );
  return [...copies, text].join("\n");
}
