import { defineObject, defineValueType, detach, equals, Property, restore, sequenceOf, types } from "writeback";

const STORAGE_KEY = "writeback-playground";

export const Theme = types.enumeration("system", "light", "dark");
const Task = defineValueType({ name: "Task", fields: { title: types.string, done: types.bool } });

const valuesOf = ({ name, age, theme, tasks, font }) => detach({ name, age, theme, tasks, font });

/** What was last saved. It is no property of the settings, so Undo never takes a Save back. */
const saved = new Property(null);

const Settings = defineObject({
  name: "Settings",
  properties: {
    name: { type: types.string, default: "Ada" },
    age: {
      type: types.real,
      default: 36,
      validate(age) {
        if (Number.isInteger(age) && age >= 0 && age <= 150) return age;
        throw new RangeError("Age must be a whole number from 0 to 150.");
      },
    },
    theme: { type: Theme },
    tasks: {
      type: sequenceOf(Task),
      default: [{ title: "Edit a nested value", done: true }, { title: "Watch the setter run" }],
    },
    font: {
      type: types.font,
      default: { family: "serif", pixelSize: 22 },
      validate: (font) => ({ ...font, pixelSize: Math.min(Math.max(font.pixelSize, 10), 40) }),
    },
    modified: { type: types.bool, computed: (self) => !equals(valuesOf(self), saved.value) },
    canSave: { type: types.bool, computed: (self) => self.modified && self.name.trim() !== "" },
  },
  methods: {
    save() {
      if (!this.canSave) return;
      localStorage.setItem(STORAGE_KEY, JSON.stringify(valuesOf(this)));
      saved.value = valuesOf(this);
    },
    cancel() {
      restore(this, saved.value);
    },
  },
});

/** The settings as they were last saved in this browser. */
export function loadSettings() {
  let settings;
  try {
    settings = new Settings(JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? {});
  } catch (error) {
    console.warn("The saved settings cannot be used, so the defaults are shown.", error);
    settings = new Settings();
  }
  saved.value = valuesOf(settings);
  return settings;
}
