import { create } from "zustand";
import type { Mark } from "../../teaching/marking.ts";

/** What the teacher has given for marking, and the marks so far. It outlasts the dialog, and is never stored. */
export interface Desk {
  readonly task: string;
  readonly list: string;
  readonly files: readonly File[];
  readonly title: string;
  readonly marks: readonly Mark[];
  readonly total: number;
}

export const useMarking = create<Desk>(() => ({ task: "", list: "", files: [], title: "", marks: [], total: 0 }));
