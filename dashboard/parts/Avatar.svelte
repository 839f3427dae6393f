<script lang="ts">
  const { name, size = 28 }: { name: string; size?: number } = $props();

  const letters = $derived([...name]);
  const hue = $derived(letters.reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 7));
</script>

<span aria-hidden="true" title={name} style:--hue={hue} style:--size="{size}px">
  {letters[0]?.toUpperCase()}
</span>

<style>
  span {
    display: inline-grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    border-radius: 50%;
    background: light-dark(oklch(0.91 0.06 var(--hue)), oklch(0.36 0.07 var(--hue)));
    color: light-dark(oklch(0.36 0.1 var(--hue)), oklch(0.93 0.05 var(--hue)));
    font-size: calc(var(--size) * 0.45);
    font-weight: 600;
    line-height: 1;
  }
</style>
