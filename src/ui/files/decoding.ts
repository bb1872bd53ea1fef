// A module of its own, so that the page loads this one function of the language, and only when a file is opened.
export { decodeBytes } from "../../engine/language/index.ts";
