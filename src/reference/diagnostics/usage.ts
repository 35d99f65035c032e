/** A right call of each function whose arguments are easy to mix up, by the name that its errors begin with. */
const CALLS: Readonly<Record<string, string>> = {
  "wrap()": "wrap(host, { properties: { font: { type } } })",
  "defineHost()": "defineHost({ class: Shape, pairs: { getPosition: true } })",
  "reference()": "reference({ get: () => value, set: (next) => … })",
  "remote()": "await remote({ get: async () => value, set: async (next) => … })",
  "settled()": "settled(await remote({ get, set }))",
  "update()": "update(wrap(host).font, (font) => { … })",
  "batch()": "batch(() => { … })",
  "statement()": "statement(() => { … })",
  "invalidate()": 'invalidate(wrapper, "font")',
  "describeReference()": "describeReference(wrap(host).font)",
  "defineValueType()": "defineValueType({ name, fields }) or defineValueType({ name, class })",
  "defineCodec()": "defineCodec({ name, decode: (form) => value, encode: (value) => form })",
  "sequenceOf()": "sequenceOf(type, { key })",
  "defineObject()": "defineObject({ name, properties })",
  Property: "new Property(value, { name, type })",
  "Property.bound()": "Property.bound(() => other.value)",
  "setBinding()": "setBinding(() => other.value)",
  "bind()": 'bind(target, "name", () => value)',
  "bindable()": 'bindable(wrapper, "name")',
  "subscribe()": "subscribe(target, (changes) => { … })",
  "restore()": "restore(target, saved)",
  "applyChanges()": 'applyChanges(target, [{ op: "replace", path: ["font", "bold"], value }])',
  "connectEngine()": 'connectEngine(engine), with { engine } from an entry such as "writeback/preact"',
};

/** A sentence that shows how `caller` is called, or nothing if it is not such a function. */
export function usageOf(caller: string): string {
  return Object.hasOwn(CALLS, caller) ? ` Call it as ${CALLS[caller]}.` : "";
}
