/** What production builds get for `devpanel-channel/client`: bundlers drop an empty function and its calls. */
export function reportToClaude(): void {}
