import { startConsole } from "./console.js";
import { startForm } from "./form.js";
import { loadSettings } from "./settings.js";

const settings = loadSettings();
startForm(settings);
startConsole(settings);
