/** How one exchange ends, and who hears of it. */
export class Outcome {
  private readonly refusals: unknown[] = [];
  /** One for each write in this exchange that a history has recorded. */
  private readonly forgetters: (() => void)[] = [];
  private promise: Promise<readonly unknown[]> | undefined = undefined;
  private resolve: ((refusals: readonly unknown[]) => void) | undefined = undefined;

  /** Some of the edits of this exchange will not reach the host. */
  refuse(error: unknown): void {
    this.refusals.push(error);
  }

  onNotStored(forget: () => void): void {
    this.forgetters.push(forget);
  }

  /** The write of this exchange has failed, and is not known to have taken effect. Its edits go, the last first. */
  noteNotStored(): void {
    for (const forget of this.forgetters.toReversed()) forget();
  }

  /** Gives the refusals once the exchange has ended. The caller passes them on to the user. */
  wait(): Promise<readonly unknown[]> {
    this.promise ??= new Promise((resolve) => {
      this.resolve = resolve;
    });
    return this.promise;
  }

  end(onError: ((error: unknown) => void) | undefined): void {
    const isAwaited = this.resolve !== undefined;
    this.resolve?.(this.refusals);
    if (isAwaited && onError === undefined) return;
    for (const error of this.refusals) reportUncaught(error, onError);
  }
}

/** Tells the user of an error that no caller is left to catch. */
export function reportUncaught(error: unknown, onError: (error: unknown) => void = console.error): void {
  try {
    onError(error);
  } catch (handlerError) {
    console.error(handlerError);
  }
}
