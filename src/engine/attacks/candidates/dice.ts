/** Numbers that look random and are the same in every verification (xorshift, 32 bits). */
export class Dice {
  private state = 0x2545f491;

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** The later an item, the likelier. */
  pickLate<Item>(items: readonly Item[]): Item {
    return items[Math.max(this.below(items.length), this.below(items.length))];
  }

  private fraction(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }
}
