export class InvalidField extends Error {}

/** A value of unknown shape. Reading it as what it is not throws, with its name. */
export class Field {
  constructor(
    private readonly value: unknown,
    private readonly name: string,
  ) {}

  get(key: string): Field {
    if (typeof this.value !== "object" || this.value === null || Array.isArray(this.value)) this.refuse();
    return new Field(Reflect.get(this.value, key), `the field “${key}”`);
  }

  optional<T>(read: (field: Field) => T): T | undefined {
    return this.value === undefined ? undefined : read(this);
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.refuse();
  }

  integer(least: number, most: number): number {
    const { value } = this;
    return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most
      ? value
      : this.refuse();
  }

  oneOf<const T>(choices: readonly T[]): T {
    return choices.find((choice) => choice === this.value) ?? this.refuse();
  }

  list<T>(longest: number, read: (item: Field) => T): T[] {
    if (!Array.isArray(this.value) || this.value.length > longest) this.refuse();
    return this.value.map((item) => read(new Field(item, this.name)));
  }

  private refuse(): never {
    throw new InvalidField(this.name);
  }
}
