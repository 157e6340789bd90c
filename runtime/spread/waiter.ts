interface Wait {
  readonly condition: () => boolean;
  resolve(): void;
  reject(error: unknown): void;
}

/** Waits for conditions to come true. The first failure ends every wait, now and later. */
export class Waiter {
  private readonly waits = new Set<Wait>();
  private failure: { error: unknown } | undefined = undefined;

  get failed(): boolean {
    return this.failure !== undefined;
  }

  async until(condition: () => boolean): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.waits.add({ condition, resolve, reject });
      this.check();
    });
    // Messages are read in bunches, so a failure may have come right behind the good news.
    if (this.failure !== undefined) throw this.failure.error;
  }

  /** As `work`, unless a failure comes first. */
  async race<Result>(work: Promise<Result>): Promise<Result> {
    let settled = false;
    const settle = (): void => {
      settled = true;
      this.check();
    };
    work.then(settle, settle);
    await this.until(() => settled);
    return work;
  }

  /** Call whenever a condition may have changed. */
  check(): void {
    for (const wait of this.waits) {
      if (this.failure !== undefined) wait.reject(this.failure.error);
      else if (wait.condition()) wait.resolve();
      else continue;
      this.waits.delete(wait);
    }
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.check();
  }
}
