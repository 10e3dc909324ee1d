// The failures that come up while a page is completed. Many pages are completed at once, so they are
// only noted here. The traversal reports them when it comes to the page.

import type { DirError } from "../core/dir_error.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import type { Failures } from "./failures.ts";

type Finding =
  | { readonly error: DirError; readonly kind: "failure"; gap: string }
  | { readonly error: DirError; readonly kind: "notice" }
  | { readonly error: DirError; readonly kind: "missed"; directory: string; name: string };

export class Findings {
  readonly #failures: Failures;
  readonly #all: Finding[] = [];
  #hasCheckedRoot = false;

  constructor(failures: Failures) {
    this.#failures = failures;
  }

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /** Notes a failure, which will go to `onError` or be thrown. `gap` is as in `Failures`. */
  report(error: DirError, gap: string = error.path): void {
    this.#all.push({ error, kind: "failure", gap });
  }

  /** Notes what goes to `onError` but is no reason to throw, such as a loop. */
  readonly notify = (error: DirError): void => {
    this.#all.push({ error, kind: "notice" });
  };

  /** For a name that a directory has listed. `byPath` says that it was reached from the root. */
  *reportEntry(directory: string, name: string, error: DirError, byPath: boolean): Steps<void> {
    if (!isMissing(error)) return this.report(error);
    if (byPath) yield* this.checkRoot();
    this.#all.push({ error, kind: "missed", directory, name });
  }

  /** If the root has left its path, every entry seems to have vanished. */
  *checkRoot(): Steps<void> {
    if (this.#hasCheckedRoot) return;
    this.#hasCheckedRoot = true;
    const failure = yield* this.#failures.lossOfRoot();
    if (failure) this.report(failure);
  }

  *deliver(): Steps<void> {
    const failures = this.#failures;
    for (const finding of this.#all) {
      if (finding.kind === "missed") {
        yield* failures.addMissed(finding.directory, finding.name, finding.error);
      } else if (finding.kind === "notice") failures.notify(finding.error);
      else failures.report(finding.error, finding.gap);
    }
    yield* failures.reportMissedIfDue();
  }
}
