const MAX_ENTRIES = 2000;

/** Keeps values in the isolate for a short while, dropping the oldest when full. */
export class Cache<Value> {
  static #era = 0;
  readonly #entries = new Map<string, { value: Value; until: number; era: number }>();
  readonly #lifetime: number;

  constructor(seconds: number) {
    this.#lifetime = seconds * 1000;
  }

  /** For when all that the deployment stores has been replaced. */
  static forgetAll(): void {
    Cache.#era++;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    return entry?.era === Cache.#era && entry.until > Date.now() ? entry.value : undefined;
  }

  set(key: string, value: Value): Value {
    this.#entries.delete(key);
    const [oldest] = this.#entries.keys();
    if (oldest !== undefined && this.#entries.size >= MAX_ENTRIES) this.#entries.delete(oldest);
    this.#entries.set(key, { value, until: Date.now() + this.#lifetime, era: Cache.#era });
    return value;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }
}
