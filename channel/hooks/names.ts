/** The tool that hooks call. It isn't listed, and refuses calls from the model. */
export const HOOK_TOOL = "devpanel_hook";

/** The subcommand that the two command hooks run. */
export const HOOK_COMMAND = "devpanel-hook";
