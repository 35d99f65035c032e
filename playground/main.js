import { startConsole } from "./console.js";
import { startForm } from "./form.js";
import { startOpening } from "./opening.js";
import { loadSettings } from "./settings.js";
import { startSlowPanel } from "./slow-panel.js";

const settings = loadSettings();
startOpening();
startForm(settings);
startConsole(settings);
await startSlowPanel();
