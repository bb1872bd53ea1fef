import type { Range } from "../../terms/index.ts";

/** Turns offsets into lines and columns. A line ends with LF, CRLF or CR. */
export class Lines {
  private readonly starts = [0];
  private latest = 0;

  constructor(
    text: string,
    private readonly file?: string,
  ) {
    for (const end of text.matchAll(/\r\n?|\n/g)) this.starts.push(end.index + end[0].length);
  }

  range(start: number, end: number): Range {
    const first = this.indexAt(start);
    const last = this.indexAt(end);
    const [line, column, endLine, endColumn] = [
      first + 1,
      start - this.starts[first] + 1,
      last + 1,
      end - this.starts[last] + 1,
    ];
    const { file } = this;
    return file === undefined
      ? { start, end, line, column, endLine, endColumn }
      : { start, end, line, column, endLine, endColumn, file };
  }

  private indexAt(offset: number): number {
    const { starts, latest } = this;
    if (starts[latest] <= offset && offset < (starts[latest + 1] ?? Infinity)) return latest;
    return (this.latest = lastAtOrBefore(starts, offset, (start) => start));
  }
}

/** The index of the last item that starts at or before the offset, or -1. The items are in order. */
export function lastAtOrBefore<T>(items: readonly T[], offset: number, startOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle]) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** From the start of one range to the end of another. */
export function span(first: Range, last: Range): Range {
  return { ...first, end: last.end, endLine: last.endLine, endColumn: last.endColumn };
}

/** The empty range where this one ends. */
export function endOf(range: Range): Range {
  return { ...range, start: range.end, line: range.endLine, column: range.endColumn };
}

/** As in "declared at line 3 of tls.pvl". */
export function placeOf({ line, file }: Pick<Range, "line" | "file">): string {
  return file === undefined ? `line ${line}` : `line ${line} of ${file}`;
}
