/** The deepest nesting that is followed, copied or compared. */
export const MAX_DEPTH = 1000;

/** The longest that a list may become by `length` or by index. */
export const MAX_LENGTH = 16_777_216;

/** A listener may write again to the property that it heard from, but not without end. */
export const MAX_REENTRY = 100;
