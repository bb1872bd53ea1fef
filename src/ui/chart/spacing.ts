/** Asks that the stretches from `from` up to, but not including, `to` be this wide together. */
export interface Wish {
  readonly from: number;
  readonly to: number;
  readonly width: number;
}

/** A gap that no label needs is not made wider than this. */
const WIDEST_GAP = 320;

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Widens as little as meets every wish. A long wish comes last, as the short ones inside it may have met it. */
function meet(stretches: readonly number[], wishes: readonly Wish[]): number[] {
  const widened = [...stretches];
  for (const { from, to, width } of wishes.toSorted((a, b) => a.to - a.from - (b.to - b.from))) {
    const lack = Math.max(0, width - sum(widened.slice(from, to)));
    for (let index = from; index < to; index++) widened[index] += lack / (to - from);
  }
  return widened;
}

/** Moves from `now` towards `wanted`, as far as the available width allows. */
function approach(now: readonly number[], wanted: readonly number[], available: number): number[] {
  const growth = sum(wanted) - sum(now);
  const share = growth <= 0 ? 0 : Math.min(1, Math.max(0, available - sum(now)) / growth);
  return now.map((width, index) => width + share * (wanted[index] - width));
}

/** Shares a width among two margins and the gaps between them. Each round of wishes gets what the earlier ones left. */
export function spread(least: readonly number[], rounds: readonly (readonly Wish[])[], available: number): number[] {
  const isMargin = (index: number): boolean => index === 0 || index === least.length - 1;
  const granted = rounds.reduce<number[]>((now, wishes) => approach(now, meet(now, wishes), available), [...least]);
  const even = granted.map((width, index) => (isMargin(index) ? width : Math.max(width, WIDEST_GAP)));
  const filled = approach(granted, even, available);
  const rest = Math.max(0, available - sum(filled));
  return filled.map((width, index) => (isMargin(index) ? width + rest / 2 : width));
}
