import { FONT_SIZE } from "../chart/lettering.ts";
import type { Figure, Mark } from "./figure.ts";

/** Characters that XML cannot hold, even escaped, become U+FFFD. */
function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(mark: Mark): string {
  switch (mark.kind) {
    case "line":
      return `<polyline points="${mark.points.join(" ")}" fill="none" stroke="#${mark.colour}" stroke-width="${mark.width}"/>`;
    case "polygon":
      return `<polygon points="${mark.points.join(" ")}" fill="#${mark.colour}"/>`;
    case "box": {
      const { x, y, width, height } = mark.box;
      const paint = `fill="#${mark.fill}" stroke="#${mark.colour}"`;
      return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${mark.radius}" ${paint}/>`;
    }
    case "text": {
      const place = `x="${mark.at[0]}" y="${mark.at[1]}" text-anchor="${mark.anchor}"`;
      return `<text ${place} fill="#${mark.colour}">${escapeXml(mark.text)}</text>`;
    }
  }
}

/** A file that stands alone: no script, style sheet or font is referred to. */
export function toSvg({ width, height, marks }: Figure, title: string, description: string): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const font = `font-family="Menlo, 'DejaVu Sans Mono', 'Liberation Mono', Consolas, monospace" font-size="${FONT_SIZE}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${font}>`,
    `<title>${escapeXml(title)}</title>`,
    `<desc>${escapeXml(description)}</desc>`,
    `<rect width="${width}" height="${height}" fill="#FFFFFF"/>`,
    ...marks.map(element),
    "</svg>\n",
  ].join("\n");
}
