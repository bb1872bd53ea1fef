/** Charts are lettered in a monospace font, so their layout needs no browser to measure text. */
export const FONT_SIZE = 13;
const CHARACTER_WIDTH = 7.9;
export const LINE_HEIGHT = 16;

export function textWidth(lines: readonly string[]): number {
  return Math.ceil(Math.max(0, ...lines.map((line) => line.length)) * CHARACTER_WIDTH);
}

/** On one line. What does not fit becomes an ellipsis. */
export function cut(text: string, width: number): string {
  const columns = Math.max(2, Math.floor(width / CHARACTER_WIDTH));
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > columns ? `${line.slice(0, columns - 1)}…` : line;
}

/** Breaks after a space, a comma or an opening bracket where it can. */
export function wrap(text: string, width: number): string[] {
  const columns = Math.max(2, Math.floor(width / CHARACTER_WIDTH));
  const lines: string[] = [];
  let rest = text.replace(/\s+/g, " ").trim();
  while (rest.length > columns) {
    const space = rest.lastIndexOf(" ", columns);
    const mark = Math.max(rest.lastIndexOf(",", columns - 1), rest.lastIndexOf("(", columns - 1)) + 1;
    const end = space > columns / 3 ? space : Math.max(space, mark) > 1 ? Math.max(space, mark) : columns;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [...lines, rest];
}
