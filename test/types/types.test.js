import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

test("the declarations of the built package accept and refuse what the files beside this one say", () => {
  const { status, stdout } = spawnSync("npx", ["tsc", "-p", import.meta.dirname], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
