export { arbitraryEdits, arbitraryValue } from "./arbitraries.js";
export type { Edit } from "./edits.js";
export type { Step } from "./step.js";
