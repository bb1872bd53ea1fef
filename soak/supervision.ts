import { fork } from "node:child_process";
import type { Order, Progress } from "./shard.ts";
import { drawTrial, type Exhibit, type TrialResult } from "./trials.ts";

const NOTHING: TrialResult = { judgements: [], failures: [], undecided: [] };

/**
 * Feeds a child process with orders until none is left, and gives one result for each. A child that is busy for
 * `seconds` without a word is killed. One that dies by itself is a failure. Either way another takes its place.
 */
export async function runOrders(
  program: string,
  orders: Iterator<Order>,
  seconds: number,
  onResult: (result: TrialResult) => void,
): Promise<void> {
  while ((await runChild(program, orders, seconds, onResult)) === "lost");
}

function runChild(
  program: string,
  orders: Iterator<Order>,
  seconds: number,
  onResult: (result: TrialResult) => void,
): Promise<"done" | "lost"> {
  return new Promise((resolve) => {
    const child = fork(program, { execArgv: [] });
    const cap = setTimeout(() => child.kill("SIGKILL"), seconds * 1000);
    let order: Order | undefined;
    let known = NOTHING;
    const next = (): void => {
      [order, known] = [orders.next().value, NOTHING];
      if (order === undefined) child.disconnect();
      else child.send(order);
    };
    child.on("message", ({ result = known, isFinal }: Progress) => {
      if (child.killed) return;
      cap.refresh();
      known = result;
      if (!isFinal) return;
      onResult(result);
      next();
    });
    child.on("exit", (code, signal) => {
      clearTimeout(cap);
      if (order === undefined) return resolve("done");
      const exhibit = exhibitOf(order, child.killed ? `stopped after ${seconds} s` : `it ended with ${signal ?? code}`);
      const failures = [...known.failures, { kind: "crash", ...exhibit } as const];
      onResult(child.killed ? { ...known, stopped: exhibit } : { ...known, failures });
      resolve("lost");
    });
    next();
  });
}

function exhibitOf({ family, seed, index, models }: Order, message: string): Exhibit {
  const { origin, text } = drawTrial(family, seed, index, models);
  return { family, index, origin, text, message };
}
