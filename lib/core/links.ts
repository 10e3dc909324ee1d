// Follows the links in a path one by one, and so knows no limit on how many lie in a row.

import { caught, type Io } from "./backend_calls.ts";
import { DirError } from "./dir_error.ts";
import { namesOf, normalize, prefixOf, rootOf } from "./path_syntax.ts";
import { orNothing, type Steps } from "./steps.ts";

/** A name that is still to be followed, or the end of the target of the link at some path. */
type Ahead = string | { readonly link: string };

/**
 * The same path with no link in it, absolute if the backend can tell, or undefined if its links
 * make a loop. A name that cannot be read as a link stays as it is.
 */
export function* realPath(io: Io, path: string): Steps<string | undefined> {
  const { backend } = io;
  /** Where each link has led. It is undefined while that link is being followed. */
  const targets = new Map<string, string | undefined>();
  const ahead: Ahead[] = [];
  let real = ".";
  const follow = (text: string): void => {
    real = rootOf(text, backend) || real;
    for (const name of namesOf(text, backend).reverse()) ahead.push(name);
  };
  follow(io.anchor.resolve(path));
  for (let step; (step = ahead.pop()) !== undefined;) {
    if (typeof step !== "string") {
      targets.set(step.link, real);
      continue;
    }
    const next = normalize(prefixOf(real, backend) + step, backend);
    if (targets.has(next) && targets.get(next) === undefined) return undefined;
    const target = targets.has(next) ? undefined : yield* orNothing(io.readLink(next));
    if (target === undefined) real = targets.get(next) ?? next;
    else {
      targets.set(next, undefined);
      ahead.push({ link: next });
      follow(target);
    }
  }
  return real;
}

/**
 * For a link on which stat gave ELOOP: whether it is a loop, rather than the last of more links
 * than the system follows. On a backend that cannot read links, it is taken for one.
 */
export function* isLinkLoop(io: Io, path: string): Steps<boolean> {
  const target = yield* caught(io.readLink(path));
  if (target instanceof DirError) return target.code === "ENOTSUP";
  return (yield* realPath(io, path)) === undefined;
}
