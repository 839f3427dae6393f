// Which project files Claude may send out, and where in the project it may put what was sent in.

const SECRET_FOLDER = /^\.(?:git|hg|ssh|aws|azure|gnupg|kube|docker|wrangler|terraform)$/i;
const SECRET_FILE = [
  /^\.(?:env|dev\.vars)(?:$|[._-])|\.env$/i,
  /^[._](?:envrc|npmrc|yarnrc\.yml|pypirc|netrc|pgpass|htpasswd|git-credentials|mcp\.json|claude\.json|credentials\.json)$/i,
  /\.(?:pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|tfstate|tfvars|tfvars\.json)$/i,
  /^id_(?:rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)/i,
  /^(?:credentials|secrets?|client[-_]secret.*|service[-_]?account.*|.*firebase-adminsdk.*)\.(?:json|ya?ml|toml|ini|txt|xml|csv)$/i,
  /^(?:credentials|kubeconfig|\.\w+_history|settings\.local\.json)$/i,
];
const BACKUP = /(?:~|\.(?:bak|backup|old|orig|save))$/i;
const TEMPLATE = /\.(?:example|sample|template)$/i;

/** `segments` lead from the project's root to the file. */
export function isSecretFile(segments: string[]): boolean {
  const name = (segments.at(-1) ?? "").replace(BACKUP, "");
  if (segments.some((segment) => SECRET_FOLDER.test(segment))) return true;
  return !TEMPLATE.test(name) && SECRET_FILE.some((pattern) => pattern.test(name));
}

const MOST_SEGMENTS = 5;

/** The segments of a path that `save_to_corpus` may write to. Throws the reason for any other. */
export function corpusSegments(target: string): string[] {
  const refuse = (reason: string): never => {
    throw new Error(
      `Can't save to ${JSON.stringify(target)}: ${reason}. Choose a path such as docs/notes.md.`,
    );
  };
  const segments = target.split(/[/\\]/);
  if (/^(?:[/\\~]|[A-Za-z]:)/.test(target)) refuse("it must be relative to the project, not absolute");
  if (segments.includes("..")) refuse('it may not contain ".."');
  if (segments.some((segment) => segment.startsWith("."))) refuse("no segment may start with a dot");
  if (segments.some((segment) => !/^[^\p{Cc}:]*[^\p{Cc}:. ]$/u.test(segment)))
    refuse("a segment is empty or isn't a plain name");
  if (/^(?:node_modules|dist|build)$/i.test(segments[0] ?? ""))
    refuse(`${segments[0]} is for generated files`);
  if (segments.length > MOST_SEGMENTS) refuse(`it may have at most ${MOST_SEGMENTS} segments`);
  return segments;
}
