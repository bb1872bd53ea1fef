export const GOALS = ["link", "recognise", "repair", "break", "tell apart"] as const;

/** A teacher's exercise. Links carry it, so its fields are part of their format. */
export interface Task {
  /** Edit the model until it is proved, or play a run that breaks unlinkability, anonymity, a query or an equivalence. */
  readonly goal: (typeof GOALS)[number];
  readonly title: string;
  readonly statement: string;
  readonly hints: readonly string[];
  /** The model as it was set, whatever the student has since made of it. */
  readonly model: string;
}

export type Assignment =
  { readonly kind: "lesson"; readonly id: string } | { readonly kind: "task"; readonly task: Task };

/** How the workbench is to be set up for an assignment. */
export interface Opening {
  readonly assignment: Assignment;
  readonly name: string;
  readonly text: string;
  readonly view: "results" | "honest" | "idealisation" | "play";
}
