// Masks by structure first, which is exact where the format is known, and then by pattern.
import type { Content, Entry, Header } from "har-format";
import { isSecretName, MASK, redact, redactUrl } from "../../protocol/redact.ts";

/** Names that are secret on this page, beside those that sound it. */
type Secrets = ReadonlySet<string>;

const URL_CHARS = 4096;

function isSecret(name: string, secrets: Secrets): boolean {
  return isSecretName(name) || secrets.has(name);
}

function maskPairs(text: string, secrets: Secrets): string {
  return text.replace(/(^|[?&#])([^=?&#]+)=[^&#]+/g, (pair, lead: string, name: string) => {
    const [decoded = name] = new URLSearchParams(name).keys();
    return isSecret(decoded, secrets) ? `${lead}${name}=${MASK}` : pair;
  });
}

export function maskUrl(url: string, secrets: Secrets = new Set()): string {
  const start = url.search(/[?#]/);
  const masked = start < 0 ? url : url.slice(0, start) + maskPairs(url.slice(start), secrets);
  return redactUrl(masked).slice(0, URL_CHARS);
}

function maskJson(text: string, secrets: Secrets): string {
  let changed = false;
  const masked: unknown = JSON.parse(text, (key, value: unknown) => {
    const hidden = value !== null && typeof value !== "boolean" && isSecret(key, secrets);
    const next = hidden ? MASK : typeof value === "string" ? redactUrl(value) : value;
    changed ||= next !== value;
    return next;
  });
  // Untouched text keeps its spacing and its long integers.
  return changed ? JSON.stringify(masked) : text;
}

function maskParts(text: string, secrets: Secrets): string {
  const [boundary = ""] = text.split("\r\n", 1);
  const maskPart = (part: string): string => {
    const [head = ""] = part.split("\r\n\r\n", 1);
    return isSecret(/\bname="([^"]*)"/.exec(head)?.[1] ?? "", secrets)
      ? `${head}\r\n\r\n${MASK}\r\n`
      : redact(part);
  };
  return text.split(boundary).map(maskPart).join(boundary);
}

function maskTags(html: string, secrets: Secrets): string {
  return html.replace(/<(?:input|meta)\b[^<>]{0,4096}>/gi, (tag) => {
    const name = /\sname=["']?([^"'\s>]+)/i.exec(tag)?.[1] ?? "";
    if (!isSecret(name, secrets) && !/\stype=["']?password/i.test(tag)) return tag;
    return tag.replace(/(\s(?:value|content)=)(?:"[^"]*"|'[^']*'|[^\s>]+)/gi, `$1"${MASK}"`);
  });
}

/** Goes by the text's shape, because bodies are often sent under the wrong type. */
export function maskBody(text: string, secrets: Secrets): string {
  if (/^--\S+\r\n/.test(text)) return maskParts(text, secrets);
  if (/^[\w%.[\]+-]+=\S*$/.test(text)) return redact(maskPairs(text, secrets));
  try {
    return maskJson(text, secrets);
  } catch {
    return redactUrl(maskTags(text, secrets));
  }
}

function maskContent(content: Content, secrets: Secrets): Content {
  const { text, encoding, ...rest } = content;
  if (!text) return content;
  if (encoding !== "base64") return { ...rest, text: maskBody(text, secrets) };
  try {
    const bytes = Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
    return { ...rest, text: maskBody(new TextDecoder("utf-8", { fatal: true }).decode(bytes), secrets) };
  } catch {
    return { ...rest, comment: "The body is binary, and is left out." };
  }
}

/** Also drops what DevTools adds and can't be masked with confidence: initiators and socket messages. */
export function maskEntry(entry: Entry, secrets: Secrets): Entry {
  const { startedDateTime, time, request, response, timings, _resourceType } = entry;
  const maskHeader = ({ name, value }: Header): Header => ({
    name,
    value: isSecret(name, secrets) && !/^access-control-/i.test(name) ? MASK : maskUrl(value, secrets),
  });
  const masked = maskUrl(request.url, secrets);
  const posted = request.postData;
  return {
    startedDateTime,
    time,
    request: {
      ...request,
      // HAR wants a strict URI, and Chrome lets through characters that one may not have.
      url: masked.replace(/(?<!\/\/)\[(?![\da-f:]+\][:/])[^\]]*\]|[{}|^`\\ ]/gi, encodeURIComponent),
      headers: request.headers.map(maskHeader),
      queryString: [...(URL.parse(masked)?.searchParams ?? [])].map(([name, value]) => ({ name, value })),
      cookies: request.cookies.map(({ name }) => ({ name, value: MASK })),
      postData: posted && { mimeType: posted.mimeType, text: maskBody(posted.text ?? "", secrets) },
    },
    response: {
      ...response,
      headers: response.headers.map(maskHeader),
      cookies: response.cookies.map(({ name }) => ({ name, value: MASK })),
      content: maskContent(response.content, secrets),
      redirectURL: maskUrl(response.redirectURL, secrets),
    },
    cache: {},
    timings,
    _resourceType,
  };
}
