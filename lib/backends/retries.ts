/** How often a call that a signal interrupted is made before EINTR goes to the caller. */
export const MOST_ATTEMPTS = 1000;
