import { useEffect, useState } from "react";

export interface Answer<Value> {
  /** The latest value to have arrived, which stays while the next is computed. */
  readonly value?: Value;
  readonly error?: string;
  /** Whether `value` or `error` answers the present question. */
  readonly current: boolean;
}

export function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

/** Asks the engine again whenever `ask` changes, and drops the answers to earlier questions that arrive late. */
export function useAnswer<Value>(ask: (() => Promise<Value>) | undefined): Answer<Value> {
  const [last, setLast] = useState<{ ask: unknown; value?: Value; error?: string }>();
  useEffect(() => {
    let wanted = true;
    ask?.().then(
      (value) => wanted && setLast({ ask, value }),
      (failure: unknown) => wanted && setLast({ ask, error: messageOf(failure) }),
    );
    return () => {
      wanted = false;
    };
  }, [ask]);
  return { value: last?.value, error: last?.error, current: last !== undefined && last.ask === ask };
}
