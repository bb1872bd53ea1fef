import type { Figure, Mark, Point } from "./figure.ts";

/** The typewriter font's letters are 0.525 em wide, so at 8 pt they fit where the layout left 7.9 pixels each. */
const POINTS_PER_PIXEL = 0.54;
const ANCHORS = { start: "base west", middle: "base", end: "base east" } as const;

/**
 * Text for the typewriter font, which has every ASCII sign at its own code. Only letters, digits and plain
 * punctuation pass as they are. What pdfLaTeX cannot set without packages is written as its code point.
 */
export function escapeLatex(text: string): string {
  return text.replace(/[^A-Za-z0-9 (),.:;=+*/@]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (character === "…") return "..";
    if (code > 0x20 && code < 0x7f) return `{\\char${code}}`;
    if (/[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character)) return character;
    return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  });
}

function point([x, y]: Point): string {
  return `(${x},${y})`;
}

function length(pixels: number): string {
  return `${(pixels * POINTS_PER_PIXEL).toFixed(2)}pt`;
}

function command(mark: Mark): string {
  const colour = `sosie${mark.colour}`;
  switch (mark.kind) {
    case "line":
      return `\\draw[${colour}, line width=${length(mark.width)}] ${mark.points.map(point).join(" -- ")};`;
    case "polygon":
      return `\\fill[${colour}] ${mark.points.map(point).join(" -- ")} -- cycle;`;
    case "box": {
      const { x, y, width, height } = mark.box;
      const style = `draw=${colour}, fill=sosie${mark.fill}, rounded corners=${length(mark.radius)}`;
      return `\\path[${style}] ${point([x, y])} rectangle ${point([x + width, y + height])};`;
    }
    case "text":
      return `\\node[text=${colour}, anchor=${ANCHORS[mark.anchor]}] at ${point(mark.at)} {${escapeLatex(mark.text)}};`;
  }
}

/** A document that compiles as it is, on a page cut to the figure. Its `tikzpicture` needs only TikZ. */
export function toLatex({ width, height, marks }: Figure): string {
  const colours = new Set(marks.flatMap((mark) => (mark.kind === "box" ? [mark.colour, mark.fill] : [mark.colour])));
  const unit = `${POINTS_PER_PIXEL}pt`;
  const font = "\\fontsize{8}{9}\\ttfamily\\frenchspacing";
  return [
    "\\documentclass{article}",
    `\\usepackage[paperwidth=${length(width + 4)}, paperheight=${length(height + 4)}, margin=1pt]{geometry}`,
    "\\usepackage{tikz}",
    "\\pagestyle{empty}",
    "\\begin{document}",
    "\\noindent",
    `\\begin{tikzpicture}[x=${unit}, y=-${unit}, inner sep=0pt, font=${font}]`,
    ...[...colours].map((colour) => `  \\definecolor{sosie${colour}}{HTML}{${colour}}`),
    `  \\useasboundingbox (0,0) rectangle ${point([width, height])};`,
    ...marks.map((mark) => `  ${command(mark)}`),
    "\\end{tikzpicture}",
    "\\end{document}\n",
  ].join("\n");
}
