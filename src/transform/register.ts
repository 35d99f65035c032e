// `node --import writeback/register app.js` transforms files as Node loads them.
import Module, { type LoadFnOutput } from "node:module";
import { sourceForNode, transformLoaded } from "./hooks.js";
import { assertInstalled, TRANSFORM_PEERS } from "./peers.js";

type SyncLoad = (url: string, context: object) => LoadFnOutput;

/** The parts of `node:module` that Node 20's types do not have. */
interface Loader {
  registerHooks?(hooks: { load(url: string, context: object, nextLoad: SyncLoad): LoadFnOutput }): void;
  prototype: { _compile(source: string, file: string, format?: string): unknown };
}

assertInstalled("writeback/register", TRANSFORM_PEERS);

const loader = Module as unknown as Loader;
if (loader.registerHooks) {
  loader.registerHooks({ load: (url, context, nextLoad) => transformLoaded(url, nextLoad(url, context)) });
} else {
  Module.register("./hooks.js", import.meta.url);
  // Those hooks never see CommonJS, nor anything that is loaded by `require`.
  const compile = loader.prototype._compile;
  loader.prototype._compile = function (source, file, format) {
    return compile.call(this, sourceForNode(source, file, format), file, format);
  };
}
