<script setup>
import { ref, watch } from "vue";
import { snapshot } from "writeback";

const { label } = defineProps(["label"]);

function lastChangeOf(read) {
  const text = ref("");
  watch(read, (font, old) => (text.value = `${old.size} to ${font.size}`));
  return text;
}

const ofReference = lastChangeOf(() => label.font);
const ofSnapshot = lastChangeOf(() => snapshot(label.font));
</script>

<template>
  <p id="style-reference" :style="label.style" />
  <p id="style-snapshot" :style="snapshot(label.style)" />
  <p id="watch-reference">{{ ofReference }}</p>
  <p id="watch-snapshot">{{ ofSnapshot }}</p>
</template>
