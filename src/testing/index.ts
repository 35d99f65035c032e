export { arbitraryEdits, arbitraryValue } from "./arbitraries.js";
export { checkHost, type CheckHostOptions, type HostReport } from "./check-host.js";
export { type Classification, classify } from "./classify.js";
export { compareSemantics, type SemanticsComparison } from "./compare-semantics.js";
export type { Edit } from "./edits.js";
export type { Finding } from "./finding.js";
export type { Step } from "./step.js";
