import { themeInUse, usePreferences } from "../../workspace/preferences.ts";
import { editor } from "./features.ts";

const THEME = "sosie";

/** Dresses the editor in the page's own tokens, as they are now. */
export function matchPage(view: editor.ICodeEditor): void {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  // The minifier shortens #ffffff to #fff, which Monaco does not read.
  const colour = (name: string): string => token(name).replace(/^#(\w)(\w)(\w)$/, "#$1$1$2$2$3$3");
  editor.defineTheme(THEME, {
    base: themeInUse(usePreferences.getState()) === "dark" ? "vs-dark" : "vs",
    inherit: false,
    rules: [
      { token: "", foreground: colour("text"), background: colour("surface") },
      { token: "keyword", foreground: colour("code-keyword") },
      { token: "type", foreground: colour("code-type") },
      { token: "comment", foreground: colour("code-comment") },
      { token: "number", foreground: colour("code-literal") },
    ],
    colors: {
      "editor.background": colour("surface"),
      "editor.foreground": colour("text"),
      "editor.lineHighlightBackground": colour("page"),
      "editor.lineHighlightBorder": colour("page"),
      "editorLineNumber.foreground": colour("code-comment"),
      "editorLineNumber.activeForeground": colour("text"),
      "editorLineNumber.dimmedForeground": colour("code-comment"),
      "editorWidget.background": colour("surface"),
      "editorWidget.border": colour("border-strong"),
      "editorError.foreground": colour("attack"),
      "editorWarning.foreground": colour("inconclusive"),
      "editorSuggestWidget.selectedBackground": colour("accent-soft"),
      "editorSuggestWidget.selectedForeground": colour("text"),
      "editorSuggestWidget.selectedIconForeground": colour("text"),
      "editorSuggestWidget.focusHighlightForeground": colour("accent"),
      "editorSuggestWidget.highlightForeground": colour("accent"),
      focusBorder: colour("accent"),
    },
  });
  editor.setTheme(THEME);
  const fontSize = parseFloat(token("text-code")) * parseFloat(style.fontSize);
  view.updateOptions({ fontFamily: token("font-code"), fontSize, lineHeight: Math.round(1.6 * fontSize) });
}
