import { create } from "zustand";

export interface Notice {
  /** A newer notice on the same topic replaces the older. */
  readonly topic: string;
  /** A confirmation goes away by itself; the others stay until they are dismissed. */
  readonly kind: "confirmation" | "information" | "problem";
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
}

export const useNotices = create<readonly Notice[]>(() => []);

export function notify(notice: Notice): void {
  useNotices.setState((notices) => [...notices.filter(({ topic }) => topic !== notice.topic), notice], true);
}

export function dismiss(topic: string): void {
  useNotices.setState((notices) => notices.filter((notice) => notice.topic !== topic), true);
}
