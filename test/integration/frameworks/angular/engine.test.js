import "@angular/compiler";
import { computed, effect, signal } from "@angular/core";
import { afterAll } from "vitest";
import { engine } from "writeback/angular";
import { describeEngine } from "../../../binding/engine-suite.js";
import { createZoneless } from "./application.js";

const app = await createZoneless();
afterAll(() => app.destroy());

describeEngine({
  name: "Angular",
  engine,
  effect(run) {
    const running = effect(() => void run(), { injector: app.injector });
    return () => running.destroy();
  },
  computed,
  signal(value) {
    const state = signal(value);
    return { get: () => state(), set: (next) => state.set(next) };
  },
  flush: () => app.tick(),
  tellsUnobserved: false,
});
