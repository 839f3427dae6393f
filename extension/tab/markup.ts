import { cut } from "../../protocol/plain-text.ts";
import { isSecretName, MASK, redactUrl } from "../../protocol/redact.ts";
import { maskBody, maskUrl } from "../captures/masking.ts";
import type { Token } from "./in-page/markup-of.ts";

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const URL_ATTRIBUTE = /^(href|src|action|formaction|poster)$/;

const escape = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function holdsSecret(tag: string, attributes: Map<string, string>, secrets: ReadonlySet<string>): boolean {
  if (!/^(input|textarea|meta)$/.test(tag) && !tag.includes("-")) return false;
  const names = ["name", "id", "autocomplete", "aria-label"].flatMap((name) => attributes.get(name) ?? []);
  return (
    /^(password|hidden)$/i.test(attributes.get("type") ?? "") ||
    names.some((name) => isSecretName(name) || secrets.has(name) || name === "one-time-code")
  );
}

/** Writes tokens out as HTML, masked, with each attribute cut to `attributeChars`. */
export function printMarkup(tokens: Token[], secrets: ReadonlySet<string>, attributeChars: number): string {
  let inSecretField = false;
  const print = (token: Token): string => {
    if (typeof token === "string") return inSecretField ? MASK : escape(redactUrl(token));
    if ("close" in token) {
      inSecretField = false;
      return VOID.test(token.close) ? "" : `</${token.close}>`;
    }
    const isSecret = holdsSecret(token.open, new Map(token.attributes), secrets);
    inSecretField = isSecret && token.open === "textarea";
    const attributes = token.attributes.map(([name, value]) => {
      if (value === "") return ` ${name}`;
      if (isSecretName(name) || (isSecret && /^(value|content)$/.test(name))) return ` ${name}="${MASK}"`;
      const masked = URL_ATTRIBUTE.test(name) ? maskUrl(value, secrets) : maskBody(value, secrets);
      const kept = cut(masked, value.startsWith("data:") ? 60 : attributeChars);
      return ` ${name}="${escape(kept).replaceAll('"', "&quot;")}"`;
    });
    return `<${token.open}${attributes.join("")}>`;
  };
  return tokens.map(print).join("");
}
