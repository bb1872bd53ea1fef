export { PlayView } from "./PlayView.tsx";
export { emptyScript } from "./script.ts";
