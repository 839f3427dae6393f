export { default } from "devpanel-channel/tail";
