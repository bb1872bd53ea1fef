import { describe, expect, test } from "vitest";
import { assembleReport, Ledger, planVerification, RunningTask, SaturationMemory, verifyModel } from "./index.ts";

const model = (queries, reply = "(na, nb)") => `free c: channel. free s: bitstring [private].
  fun pk(bitstring): bitstring. fun aenc(bitstring, bitstring): bitstring.
  reduc forall m, k: bitstring; adec(aenc(m, pk(k)), k) = m.
  event begin(bitstring, bitstring). event end(bitstring, bitstring). event other(bitstring).
  ${queries}
  process new a: bitstring; new b: bitstring; out(c, (pk(a), pk(b)));
  (! in(c, peer: bitstring); new na: bitstring; out(c, aenc((na, pk(a)), peer));
     in(c, m: bitstring); let (=na, y: bitstring) = adec(m, a) in event begin(peer, y); event other(y); out(c, aenc(y, peer))) |
  (! in(c, m: bitstring); let (na: bitstring, =pk(a)) = adec(m, b) in new nb: bitstring; out(c, aenc(${reply}, pk(a)));
     in(c, z: bitstring); if adec(z, b) = nb then event end(pk(b), nb); out(c, aenc(s, pk(nb))))`;

const AGREEMENT = "query p, n: bitstring; event(end(p, n)) ==> event(begin(p, n)).";
const QUERIES = `${AGREEMENT} query attacker(s). query attacker(new a). query secret nb.
  query p, q, n: bitstring; inj-event(end(p, n)) ==> inj-event(begin(q, n)).`;

function verify(text, memory) {
  const ledger = new Ledger(planVerification(text, {}));
  for (const entry of ledger.entries) {
    const task = new RunningTask(text, {}, entry.task, memory);
    task.advance(Infinity);
    ledger.record(entry, task.takeUpdate());
  }
  return assembleReport(ledger, 0);
}

describe("after an edit", () => {
  const after = (text) => {
    const memory = new SaturationMemory();
    verify(model(QUERIES), memory);
    const [report, fresh] = [verify(text, memory), verifyModel(text)];
    expect(report.properties.map(({ verdict, attack }) => [verdict, attack])).toEqual(
      fresh.properties.map(({ verdict, attack }) => [verdict, attack]),
    );
    return report.counts.generated === 0 ? "kept" : "saturated again";
  };

  test("to the queries alone, the saturation is kept and attacks point into the new text", () => {
    expect(after(model(`\n\nquery attacker(new b). query secret nb.\n${AGREEMENT}`))).toBe("kept");
  });

  test.each([
    ["a query about another event", model("query n: bitstring; event(other(n)).")],
    [
      "a query that needs another event recorded",
      model("query p, n: bitstring; event(end(p, n)) ==> event(other(n))."),
    ],
    ["a query about a later phase", model("query attacker(s) phase 1.")],
    ["the process", model(QUERIES, "(nb, na)")],
  ])("that brings %s, it is not", (_, text) => expect(after(text)).toBe("saturated again"));
});

test("a helper takes the goals from the last, and the report is the same wherever the two meet", () => {
  const text = model(QUERIES);
  const alone = verifyModel(text);
  for (const share of [2, 3, 5]) {
    const ledger = new Ledger(planVerification(text, {}));
    const advance = (entry, goesOn) => {
      for (const task = new RunningTask(text, {}, entry.task); goesOn();) {
        task.advance(0);
        ledger.record(entry, task.takeUpdate());
      }
    };
    const [[helper], [main]] = [ledger.helpers(), ledger.entries];
    advance(helper, () => helper.findings.length < share);
    expect(helper.findings.slice(0, 2).map(({ goal }) => goal)).toEqual([0, 4]);
    advance(main, () => ledger.isNeeded(main));
    expect(assembleReport(ledger, 0)).toEqual(alone);
  }
});
