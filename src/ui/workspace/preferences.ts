import { create } from "zustand";
import { localStorageIfAny } from "./storage.ts";

export type Theme = "light" | "dark";

/** How this reader likes the page. Links do not carry it. */
interface Preferences {
  readonly theme: Theme | "system";
  readonly projector: boolean;
  readonly systemTheme: Theme;
}

const THEME_KEY = "sosie.theme";
const SIZE_KEY = "sosie.size";

const storage = localStorageIfAny();
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

export const usePreferences = create<Preferences>(() => ({
  theme: (["light", "dark"] as const).find((theme) => theme === storage?.getItem(THEME_KEY)) ?? "system",
  projector: storage?.getItem(SIZE_KEY) === "projector",
  systemTheme: prefersDark.matches ? "dark" : "light",
}));

export function themeInUse({ theme, systemTheme }: Preferences): Theme {
  return theme === "system" ? systemTheme : theme;
}

export function setPreferences(changes: Partial<Pick<Preferences, "theme" | "projector">>): void {
  usePreferences.setState(changes);
  const { theme, projector } = usePreferences.getState();
  try {
    storage?.setItem(THEME_KEY, theme);
    storage?.setItem(SIZE_KEY, projector ? "projector" : "normal");
  } catch {
    // Storage is full. The choice still holds for this visit.
  }
}

export function applyPreferences(): void {
  const apply = (preferences: Preferences): void => {
    document.documentElement.dataset.theme = themeInUse(preferences);
    document.documentElement.dataset.size = preferences.projector ? "projector" : "normal";
  };
  apply(usePreferences.getState());
  usePreferences.subscribe(apply);
  prefersDark.addEventListener("change", ({ matches }) => {
    usePreferences.setState({ systemTheme: matches ? "dark" : "light" });
  });
}
