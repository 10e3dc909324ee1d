import { codeOf } from "../../core/dir_error.ts";
import type { Steps } from "../../core/steps.ts";
import { hostFault, MOST_ATTEMPTS } from "../host/errors.ts";

/** Makes a call to the runtime that is safe to repeat, again while signals interrupt it. */
export function* attempt<T>(sync: boolean, call: () => T | PromiseLike<T>): Steps<T> {
  for (let made = 1;; made++) {
    try {
      return (sync ? call() : yield call()) as T;
    } catch (thrown) {
      const error = hostFault(thrown);
      if (codeOf(error) !== "EINTR" || made === MOST_ATTEMPTS) throw error;
    }
  }
}
