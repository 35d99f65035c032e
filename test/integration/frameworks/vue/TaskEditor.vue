<script>
import { connectEngine } from "writeback";
import { engine } from "writeback/vue";

connectEngine(engine);
</script>

<script setup>
import { ref } from "vue";
import { addTask, board, history, removeTask } from "../board.js";

const picked = ref(null);
</script>

<template>
  <ul>
    <li v-for="task in board.tasks" :key="task.id" :aria-current="task === picked">
      <input v-model="task.done" type="checkbox" aria-label="Done" />
      <button @click="picked = task">{{ task.title }}</button>
    </li>
  </ul>
  <p v-if="board.tasks.includes(picked)">
    <input v-model="picked.title" aria-label="Title" />
    <button @click="removeTask(picked)">Remove</button>
  </p>
  <button @click="picked = addTask()">Add</button>
  <button @click="board.tasks.reverse()">Reverse</button>
  <button @click="history.cancel()">Cancel</button>
</template>
