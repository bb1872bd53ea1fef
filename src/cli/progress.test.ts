import { expect, test, vi } from "vitest";
import { Progress } from "./progress.ts";

/** The lines that a terminal shows after these writes. */
function screenAfter(writes) {
  const lines = [""];
  // eslint-disable-next-line no-control-regex
  for (const [piece] of writes.join("").matchAll(/\u001b\[[?\d]*\w|[^]/g)) {
    if (piece === "\n") lines.push("");
    else if (piece === "\u001b[A") lines.pop();
    else if (piece === "\u001b[K") lines[lines.length - 1] = "";
    else if (piece.length === 1 && piece !== "\r") lines[lines.length - 1] += piece;
  }
  return lines;
}

test("a terminal shows each verdict as it comes, as many as fit, and is left clean", () => {
  vi.useFakeTimers();
  const writes = ["$ sosie a.pv\n"];
  const progress = new Progress({ isTTY: true, rows: 4, write: (text) => writes.push(text) }, "a.pv");
  const after = (...verdicts) => {
    const properties = verdicts.map((verdict, index) => ({
      kind: "query",
      text: `q${index}`,
      verdict: verdict ?? "inconclusive",
      pending: verdict === undefined,
    }));
    progress.update({ properties });
    vi.advanceTimersByTime(400);
    return screenAfter(writes).slice(1).join("\n");
  };
  expect(after(undefined, undefined, "proved")).toMatch(/^✓ proved: .*q2\na.pv: 1 of 3 decided, [\d.]+ s$/);
  expect(after("attack", undefined, "proved")).toMatch(/^✓.*q2\n✗ attack: .*q0\na.pv: 2 of 3 decided, attack found/);
  expect(after("attack", "proved", "proved")).toMatch(/^✗.*q0\n✓.*q1\na.pv: 3 of 3/);
  progress.end();
  vi.useRealTimers();
  expect(screenAfter(writes)).toEqual(["$ sosie a.pv", ""]);
});
