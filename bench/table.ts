export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : 0)}x`;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(bytes < 2 ** 25 ? 1 : 0)} MB`;
}

/** A Markdown table that is printed row by row, since a row may take minutes. */
export class Table {
  private readonly widths: number[];

  /** Spaces at the end of a heading widen its column. */
  constructor(title: string, headings: readonly string[]) {
    this.widths = headings.map((heading) => Math.max(heading.length, 9));
    console.log(`\n## ${title}\n`);
    this.row(headings);
    this.row(this.widths.map((width) => "-".repeat(width)));
  }

  row(cells: readonly (string | number)[]): void {
    console.log(`| ${cells.map((cell, i) => String(cell).padEnd(this.widths[i])).join(" | ")} |`);
  }
}
