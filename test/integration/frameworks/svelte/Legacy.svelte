<script>
  import { toStore } from "svelte/store";
  import { snapshot } from "writeback";

  export let label;
  $: doubled = label.font.size * 2;

  const shown = toStore(() => snapshot(label));
  $: doubledFromStore = $shown.font.size * 2;
</script>

<!-- In a block of its own, it is not drawn again for the sake of its neighbours. -->
{#if label}{label.font.size}{/if} {doubled} {$shown.font.size} {doubledFromStore}
