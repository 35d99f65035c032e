import type { GetterRoot } from "./root/getter-root.js";
import type { PendingWrite } from "./write/pending-write.js";

/**
 * What chains need for a type that has a codec, at any depth. They reach it through that type, so a program without
 * codecs has none of their code.
 */
export interface Coding {
  /** `get` gives the host's form of the value of `root`. */
  createTranslator(root: GetterRoot, get: () => unknown): Translator;
  /** `copy` stands for the same row as `original`. If they are one object, it is being edited in place. */
  noteCopy(copy: object, original: object): void;
  /** Whether the host may tell `a` from `b` although they look the same, because they are or have other rows. */
  differInRows(a: object, b: object): boolean;
}

/** Converts at the getter and the setter of one property, so that its chain holds only the plain form. */
export interface Translator {
  /** Calls the getter for a value that a write may start from. */
  read(): unknown;
  /** Calls the getter for a value that is only looked at. */
  peek(): unknown;
  /** Gives the setter the host's form of `value`, which `write` made from the last read. */
  send(value: unknown, write: PendingWrite): unknown;
  /** Frees what the last read has left. */
  close(): void;
}
