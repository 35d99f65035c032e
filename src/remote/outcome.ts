/** How one exchange ends, and who hears of it. */
export class Outcome {
  private readonly refusals: unknown[] = [];
  /** The write has failed, and is not known to have taken effect. Any other refusal is of some edits only. */
  isWhollyRefused = false;
  /** One for each write in this exchange that a history has recorded. */
  private readonly listeners: ((isWhollyRefused: boolean) => void)[] = [];
  private promise: Promise<readonly unknown[]> | undefined = undefined;
  private resolve: ((refusals: readonly unknown[]) => void) | undefined = undefined;

  /** Some of the edits of this exchange will not reach the host. */
  refuse(error: unknown): void {
    this.refusals.push(error);
  }

  onRefusal(listener: (isWhollyRefused: boolean) => void): void {
    this.listeners.push(listener);
  }

  /** Call once the references show what the host has. The last write hears first, as if each were being undone. */
  tellOfRefusal(): void {
    if (this.refusals.length === 0) return;
    for (const listener of this.listeners.toReversed()) listener(this.isWhollyRefused);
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
