import type { Tool } from "../tool.ts";
import { tailLogs } from "./tail-logs.ts";
import { testEndpoint } from "./test-endpoint.ts";
import { waitForDeploy } from "./wait-for-deploy.ts";

export const feedTools: Tool[] = [tailLogs, testEndpoint, waitForDeploy];
