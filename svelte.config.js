// For svelte-check and editors. Given no config, svelte-check loads every Vite config, the examples' too.
export default {};
