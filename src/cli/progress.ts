import type { Report } from "../engine/report/index.ts";
import { harmless, type Output } from "./terminal.ts";

const REDRAW_MILLISECONDS = 200;
const ERASE_LINE = "\r\u001b[K";

/** One line on a terminal, redrawn while a file is verified. It writes nothing to a file or a pipe. */
export class Progress {
  private readonly started = performance.now();
  private readonly timer: ReturnType<typeof setInterval> | undefined;
  private state = "reading";
  private isShown = false;

  constructor(
    private readonly output: Output,
    private readonly label: string,
  ) {
    if (output.isTTY) this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
  }

  update({ properties }: Report): void {
    const decided = properties.filter(({ pending }) => !pending).length;
    const attacks = properties.filter(({ verdict }) => verdict === "attack").length;
    this.state = `${decided} of ${properties.length} decided${attacks > 0 ? ", attack found" : ""}`;
  }

  end(): void {
    clearInterval(this.timer);
    if (this.isShown) this.output.write(ERASE_LINE);
  }

  private draw(): void {
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const line = harmless(`${this.label}: ${this.state}, ${seconds} s`);
    // A line that wraps could not be erased.
    this.output.write(ERASE_LINE + line.slice(1 - (this.output.columns || 80)));
    this.isShown = true;
  }
}
