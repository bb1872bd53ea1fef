import { isDecided, propertyTitle, VERDICT_SIGNS } from "../engine/narration/index.ts";
import type { Report } from "../engine/report/index.ts";
import { RESULT_TONES } from "./reportText.ts";
import { harmless, painterFor, type Output } from "./terminal.ts";

const REDRAW_MILLISECONDS = 200;
const ERASE_LINE = "\r\u001b[K";
const ERASE_LINE_ABOVE = "\u001b[A\u001b[K";
/** A line that wrapped could not be erased, and how many columns a name takes is not known. */
const [NO_WRAP, WRAP] = ["\u001b[?7l", "\u001b[?7h"];

/**
 * The verdicts so far and a line about the rest, redrawn on a terminal while a file is verified, and erased to make
 * room for the report. It writes nothing to a file or a pipe.
 */
export class Progress {
  private readonly started = performance.now();
  private readonly timer: ReturnType<typeof setInterval> | undefined;
  private properties?: Report["properties"];
  /** The indices of the properties that are decided, in the order in which they came to be. */
  private readonly arrivals = new Set<number>();
  private eraser = "";
  /** What is said while there is no report. */
  private state = "reading";

  constructor(
    private readonly output: Output,
    private readonly label: string,
  ) {
    if (output.isTTY) this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
  }

  update({ properties }: Report): void {
    this.properties = properties;
    properties.forEach((property, index) =>
      isDecided(property) ? this.arrivals.add(index) : this.arrivals.delete(index),
    );
  }

  show(state: string): void {
    this.state = state;
  }

  end(): void {
    clearInterval(this.timer);
    if (this.eraser) this.output.write(this.eraser);
  }

  private draw(): void {
    const { properties, output } = this;
    const paint = painterFor(output);
    const decided = [...this.arrivals].flatMap((index) => properties?.[index] ?? []);
    // Nor could a line that has scrolled out of view.
    const verdicts = decided.slice(-Math.max(1, (output.rows || 24) - 2)).map((property) => {
      const { verdict } = property;
      return `${paint(`${VERDICT_SIGNS[verdict]} ${verdict}`, RESULT_TONES[verdict])}: ${paint(propertyTitle(property))}`;
    });
    const attacked = decided.some(({ verdict }) => verdict === "attack") ? ", attack found" : "";
    const state = properties ? `${decided.length} of ${properties.length} decided${attacked}` : this.state;
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const last = harmless(`${this.label}: ${state}, ${seconds} s`).slice(1 - (output.columns || 80));
    output.write((this.eraser || ERASE_LINE) + NO_WRAP + [...verdicts, last].join("\n") + WRAP);
    this.eraser = ERASE_LINE + ERASE_LINE_ABOVE.repeat(verdicts.length);
  }
}
