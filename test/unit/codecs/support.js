import { defineCodec, wrap } from "writeback";
import { sharing } from "../hosts.js";

/** A host that shares `initial`, and a wrapper in which its `value` has `type`. */
export function typed(initial, type, options) {
  const host = sharing(initial);
  return { host, w: wrap(host, { properties: { value: type }, ...options }) };
}

/** "1,2" is { x: 1, y: 2 }. So is "01, 2", which `encode` never writes. */
export const pointText = (more) =>
  defineCodec({
    name: "PointText",
    decode(text) {
      const [x, y] = text.split(",").map(Number);
      return { x, y };
    },
    encode: ({ x, y }) => `${x},${y}`,
    ...more,
  });

const withHour = (hour, previous = "0 UTC") => previous.replace(/\d+/, hour);

/** "9 Tokyo" is { hour: 9 }. Only `previous` can bring the city back. */
export const Time = defineCodec({
  name: "Time",
  decode: (text) => ({ hour: Number.parseInt(text) }),
  encode: ({ hour }, previous) => withHour(hour, previous),
});

/** "9 Tokyo" is 9. */
export const Hour = defineCodec({ name: "Hour", decode: (text) => Number.parseInt(text), encode: withHour });
