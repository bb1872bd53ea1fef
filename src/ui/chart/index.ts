export { DerivationView } from "./DerivationView.tsx";
export { RunView } from "./RunView.tsx";
