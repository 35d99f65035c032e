<script>
  const { board } = $props();
</script>

{#each board.tasks as task (task.id)}{task.title}{/each}
