import { create } from "zustand";

/** The browser's local storage, unless it is disabled, in which case even looking at it throws. */
export function localStorageIfAny(): Storage | undefined {
  try {
    localStorage.getItem("sosie");
    return localStorage;
  } catch {
    return undefined;
  }
}

/** Whether the browser has promised not to erase this site's storage by itself. */
export const usePersistence = create<"not asked" | "asked" | "granted" | "refused">(() => "not asked");

/** Asks once in a visit, when there is first something to keep: Firefox puts the question to the reader. */
export async function askForPersistence(): Promise<void> {
  if (usePersistence.getState() !== "not asked") return;
  usePersistence.setState("asked", true);
  // Over plain HTTP there is nobody to ask.
  const granted = await navigator.storage?.persist?.().catch(() => false);
  usePersistence.setState(granted ? "granted" : "refused", true);
}
