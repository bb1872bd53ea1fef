/** The browser's local storage, unless it is disabled, in which case even looking at it throws. */
export function localStorageIfAny(): Storage | undefined {
  try {
    localStorage.getItem("sosie");
    return localStorage;
  } catch {
    return undefined;
  }
}
