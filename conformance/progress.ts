// Lets the command tell a slow case from one that has hung. Only the latter stops making progress.

let listener: (() => void) | undefined;

export function onProgress(call: () => void): void {
  listener = call;
}

/** Says that a call of the backend or the fixture has ended. */
export function reportProgress(): void {
  listener?.();
}
