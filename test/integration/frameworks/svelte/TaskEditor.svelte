<script module>
  import { connectEngine } from "writeback";
  import { engine } from "writeback/svelte";

  connectEngine(engine);
</script>

<script>
  import { addTask, board, history, removeTask } from "../board.js";

  let picked = $state.raw(null);
</script>

<ul>
  {#each board.tasks as task (task.id)}
    <li aria-current={task === picked}>
      <input type="checkbox" aria-label="Done" bind:checked={task.done} />
      <button onclick={() => (picked = task)}>{task.title}</button>
    </li>
  {/each}
</ul>
{#if board.tasks.includes(picked)}
  <p>
    <input aria-label="Title" bind:value={picked.title} />
    <button onclick={() => removeTask(picked)}>Remove</button>
  </p>
{/if}
<button onclick={() => (picked = addTask())}>Add</button>
<button onclick={() => board.tasks.reverse()}>Reverse</button>
<button onclick={history.cancel}>Cancel</button>
