import { expect, test } from "vitest";
import { defineCodec, defineValueType } from "writeback";
import { checkHost, classify } from "writeback/testing";
import { nativeMemory } from "../unit/support.js";

const DECLARATIONS = {
  "a class": ({ Handle, release }) =>
    defineValueType({ name: "Handle", class: Handle, clone: ({ x }) => new Handle(x), release }),
  "a codec": ({ Handle, release }) =>
    defineCodec({ name: "Handle", decode: ({ x }) => ({ x }), encode: ({ x }) => new Handle(x), release }),
};

test.each(Object.keys(DECLARATIONS))("the kit frees what a getter makes, if %s has release", async (how) => {
  const native = nativeMemory();
  const options = { pairs: { getAt: { type: DECLARATIONS[how](native) } } };
  const create = (x = 1) => ({ getAt: () => new native.Handle(x), setAt: (at) => (x = at.x) });
  expect(classify(create(), options).getAt.getter).toBe("copies");
  const { checked } = await checkHost({ create, options, seed: 1, runs: 10 });
  expect([checked, native.live.size]).toEqual([["getAt"], 0]);
});

test.each(Object.keys(DECLARATIONS))("it leaves what a getter shares to the host, if %s has release", async (how) => {
  const native = nativeMemory();
  const options = { pairs: { getAt: { type: DECLARATIONS[how](native) } } };
  const create = (own = new native.Handle(1)) => ({ getAt: () => own, setAt: (at) => (own.x = at.x) });
  const destroy = (host) => native.release(host.getAt());
  const { checked } = await checkHost({ create, destroy, options, seed: 1, runs: 10 });
  expect([checked, native.live.size]).toEqual([["getAt"], 0]);
});
