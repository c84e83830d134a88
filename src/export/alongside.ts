/** Work that goes on side by side. None of it is left running after a failure, when its folder is about to be removed. */
export class Alongside {
  private readonly started: Promise<void>[] = [];
  private readonly failures: unknown[] = [];

  start(work: Promise<unknown>): void {
    this.started.push(
      work.then(
        () => undefined,
        (error: unknown) => void this.failures.push(error),
      ),
    );
  }

  /** Waits for all of it, including what is started meanwhile, and throws the first failure. */
  async finish(): Promise<void> {
    for (const work of this.started) await work;
    if (this.failures.length > 0) throw this.failures[0];
  }
}
