/** All that a binding has to take back when it is destroyed. */
export class Cleanup {
  readonly #steps: (() => void)[] = [];
  #isDone = false;

  get isDone(): boolean {
    return this.#isDone;
  }

  add(step: (() => void) | { dispose(): void } | undefined): void {
    if (step) this.#steps.push(typeof step === "function" ? step : () => step.dispose());
  }

  listen<Type extends keyof HTMLElementEventMap>(
    target: EventTarget,
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
    options?: AddEventListenerOptions,
  ): void {
    target.addEventListener(type, listener as EventListener, options);
    this.add(() => target.removeEventListener(type, listener as EventListener, options));
  }

  /** Newest first, and only once. */
  run(): void {
    this.#isDone = true;
    while (this.#steps.length > 0) this.#steps.pop()!();
  }
}
