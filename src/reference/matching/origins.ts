/** For an object that was made by editing: the object that it was made from. */
export interface Origins {
  get(edited: object): object | undefined;
}
