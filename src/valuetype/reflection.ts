/** `object` and its prototypes, short of the one that all objects share. */
export function* lineage(object: object): Generator<object> {
  for (let link: object | null = object; link !== null; link = Object.getPrototypeOf(link)) {
    if (link !== object && (Object.hasOwn(link, "isPrototypeOf") || link === Function.prototype)) return;
    yield link;
  }
}

/** The descriptor of an own or inherited property. */
export function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (const link of lineage(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

/** The names of the accessors and data properties of `object`, own and inherited, without its methods. */
export function propertyNames(object: object): string[] {
  const names = new Set<string>();
  for (const link of lineage(object)) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      if (descriptor.get ?? (descriptor.enumerable && typeof descriptor.value !== "function")) names.add(name);
    }
  }
  return [...names];
}

export function className(object: object): string {
  return (typeof object === "function" ? object.name : Object.getPrototypeOf(object)?.constructor?.name) || "Object";
}
