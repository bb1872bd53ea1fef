import { useLayoutEffect, useRef, useState } from "react";
import { withoutLastAction, type Script } from "../../engine/report/index.ts";
import { settled, type Play } from "./script.ts";

export interface Moves {
  /** Changes the script, then takes the answers. */
  readonly act: (change: (script: Script) => Script | Promise<Script>) => void;
  readonly undo: () => void;
  /** Some action has yet to be applied. */
  readonly busy: boolean;
}

/** The student's actions, applied one after another however fast they come. */
export function useMoves(
  script: Script,
  onScript: (script: Script) => void,
  play: (script: Script) => Promise<Play>,
): Moves {
  const latest = useRef(script);
  const history = useRef<Script[]>([]);
  const queue = useRef(Promise.resolve());
  const [waiting, setWaiting] = useState(0);

  useLayoutEffect(() => {
    // A script from elsewhere, such as a link, has no history.
    if (latest.current !== script) history.current = [];
    latest.current = script;
  }, [script]);

  const enqueue = (next: (before: Script) => Script | Promise<Script>): void => {
    setWaiting((count) => count + 1);
    queue.current = queue.current.then(async () => {
      latest.current = await next(latest.current);
      onScript(latest.current);
      setWaiting((count) => count - 1);
    });
  };
  return {
    busy: waiting > 0,
    act: (change) =>
      enqueue(async (before) => {
        const changed = await Promise.resolve(change(before)).catch(() => before);
        if (changed === before) return before;
        history.current.push(before);
        // The view plays the script too, and shows why that fails.
        return settled(play, changed).catch(() => changed);
      }),
    undo: () => enqueue((before) => history.current.pop() ?? withoutLastAction(before)),
  };
}
