import type { Tool as ListedTool } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import type { Tool } from "../tool.ts";

/** These cost tokens in every request and tell Claude little. Input is still checked against them. */
const UNLISTED = [
  "additionalProperties",
  "propertyNames",
  "pattern",
  "minLength",
  "maxLength",
  "minimum",
  "exclusiveMinimum",
  "maxItems",
] as const;

export function listing({ name, description, input, readOnly, alwaysLoad }: Tool<never>): ListedTool {
  const { properties = {}, required } = z.toJSONSchema(input, {
    io: "input",
    override({ jsonSchema }) {
      for (const key of UNLISTED) Reflect.deleteProperty(jsonSchema, key);
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  const fields = Object.entries(properties).map(([field, schema]) => [
    field,
    typeof schema === "object" ? schema : {},
  ]);
  return {
    name,
    description,
    inputSchema: { type: "object", properties: Object.fromEntries(fields), ...(required && { required }) },
    ...(readOnly && { annotations: { readOnlyHint: true } }),
    ...(alwaysLoad && { _meta: { "anthropic/alwaysLoad": true } }),
  };
}
