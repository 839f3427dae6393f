// There is no such file: loading this one makes Vite report a build error.
import "./discounts.js";
