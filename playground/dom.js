import { bind, wrap } from "writeback";

export const byId = (id) => document.getElementById(id);

/** Keeps one property of an element, or of its style, up to date. */
export const show = (target, name, binding) => bind(wrap(target), name, binding);

/** Makes an element. Strings among the children become text, never markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A small coloured label. */
export const flag = (kind, text = kind) => element("span", { className: `flag ${kind}` }, text);

/** Fills `group` with one radio button for each of `values`, and returns the buttons. */
export function radioButtons(group, values) {
  const buttons = values.map((value) => element("input", { type: "radio", name: group.id, value }));
  group.append(...buttons.map((button) => element("label", {}, button, button.value)));
  return buttons;
}
