import path from "node:path";

const SOURCE = path.join(import.meta.dirname, "..", "src");

/** A layer may import those of earlier rows. Two in one row never import each other. */
const ROWS = [
  ["engine/terms"],
  ["engine/language"],
  ["engine/report"],
  ["engine/prover", "engine/runtime"],
  ["engine/privacy"],
  ["engine/attacks"],
  ["engine/narration"],
  ["engine/verify"],
  ["engine"],
  ["workers", "examples", "scenes"],
  ["teaching"],
  ["."],
  ["cli", "ui"],
];

/** @param {string} file A path from `src`, with forward slashes. */
function layerOf(file) {
  const folders = file.split("/").slice(0, -1);
  return folders.slice(0, folders[0] === "engine" ? 2 : 1).join("/") || ".";
}

const rowOf = (layer) => ROWS.findIndex((row) => row.includes(layer));

/**
 * What is wrong with an import, if anything.
 * @param {string} file The importing file, as a path from `src`.
 * @param {string} specifier
 * @returns {string | undefined}
 */
export function importFault(file, specifier) {
  const from = layerOf(file);
  if (rowOf(from) < 0) return `src/${from} is not one of the layers listed in scripts/layers.js.`;
  if (!specifier.startsWith(".")) {
    if (from.startsWith("engine")) return "The engine imports no package: no DOM, no Node API, no React.";
    return from === "ui" && specifier.startsWith("node:") ? "The page has no Node API." : undefined;
  }
  const target = path.posix.join(path.posix.dirname(file), specifier);
  if (target.startsWith("..")) return from.startsWith("engine") ? "The engine imports nothing outside it." : undefined;
  const to = layerOf(target);
  if (to === from) return undefined;
  if (rowOf(to) === rowOf(from)) return `${from} and ${to} never import each other.`;
  if (rowOf(to) > rowOf(from)) return `Imports go one way: ${from} may not import ${to}.`;
  if (to.startsWith("engine") && target !== `${to}/index.ts`) return `Import ${to} through its index.ts.`;
  return undefined;
}

/** @type {import("eslint").Rule.RuleModule} */
export const layers = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const file = path.relative(SOURCE, context.filename).split(path.sep).join("/");
    const check = ({ source }) => {
      const message = typeof source?.value === "string" ? importFault(file, source.value) : undefined;
      if (message !== undefined) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
