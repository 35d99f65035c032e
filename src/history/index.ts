export { createHistory, type History } from "./history.js";
