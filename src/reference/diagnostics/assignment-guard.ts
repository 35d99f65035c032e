/**
 * Puts a guard between `object` and its prototype. An assignment that no field or accessor below the guard takes ends
 * up there, and `onAssign` hears of it before it is made.
 */
export function guardAssignments(object: object, onAssign: (name: string, receiver: object) => void): void {
  const guard = new Proxy(Object.create(Object.getPrototypeOf(object)), {
    set(target, name, value, receiver) {
      if (typeof name === "string") onAssign(name, receiver);
      return Reflect.set(target, name, value, receiver);
    },
  });
  Object.setPrototypeOf(object, guard);
}
