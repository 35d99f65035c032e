import "@angular/compiler";
import * as core from "@angular/core";
import { createApplication } from "@angular/platform-browser";

// Before Angular 20 it had the longer name.
// oxlint-disable-next-line import/namespace
const provideZoneless = core.provideZonelessChangeDetection ?? core.provideExperimentalZonelessChangeDetection;

/** An application without Zone.js, which updates a template only when something that it read has changed. */
export function createZoneless() {
  return createApplication({ providers: [provideZoneless()] });
}
