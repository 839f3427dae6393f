import { mount } from "svelte";
import "../../ui/theme.css";
import App from "./App.svelte";
import "./panel.css";

mount(App, { target: document.body });
