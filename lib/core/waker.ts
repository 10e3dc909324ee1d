/** Lets one caller sleep until any of many things has happened. A wake before the sleep counts. */
export class Waker {
  #isWoken = false;
  #resolve: (() => void) | undefined;

  readonly wake = (): void => {
    const resolve = this.#resolve;
    this.#resolve = undefined;
    if (resolve) resolve();
    else this.#isWoken = true;
  };

  /** Undefined if it has been woken since the last sleep. */
  sleep(): Promise<void> | undefined {
    if (!this.#isWoken) return new Promise((resolve) => this.#resolve = resolve);
    this.#isWoken = false;
    return undefined;
  }
}
