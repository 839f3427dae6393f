import "./no-eval.ts";
import "../ui/theme.css";
import "./dashboard.css";
import { mount } from "svelte";
import App from "./App.svelte";

mount(App, { target: document.body });
