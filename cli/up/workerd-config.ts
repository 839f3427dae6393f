/** A key names its objects' folder and seeds their ids: changing one would orphan everyone's data. */
const OBJECTS = [
  { binding: "SESSIONS", className: "SessionObject", uniqueKey: "devpanel-sessions" },
  { binding: "DIRECTORY", className: "DirectoryObject", uniqueKey: "devpanel-directory" },
  { binding: "FILES", className: "FilesObject", uniqueKey: "devpanel-files" },
  { binding: "TERMINALS", className: "TerminalsObject", uniqueKey: "devpanel-terminals" },
  { binding: "FEEDS", className: "FeedsObject", uniqueKey: "devpanel-feeds" },
];

/** Values come from workerd's environment, so the file holds no secret. Paths and the address are arguments. */
export function workerdConfig(variables: string[]): string {
  const bindings = [
    ...OBJECTS.map((o) => `(name = "${o.binding}", durableObjectNamespace = "${o.className}")`),
    ...variables.map((name) => `(name = "${name}", fromEnvironment = "${name}")`),
    `(name = "ASSETS", service = "assets")`,
  ];
  const namespaces = OBJECTS.map(
    (o) => `(className = "${o.className}", uniqueKey = "${o.uniqueKey}", enableSql = true)`,
  );
  // The hub calls out only to GitHub, which may be a company's own, on a private address.
  const reach = variables.includes("DEVPANEL_GITHUB_URL") ? `"public", "private"` : `"public"`;
  return `# Written afresh by each \`devpanel up\`.
using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  sockets = [(name = "http", http = (), service = "hub")],
  services = [
    (name = "hub", worker = .hub),
    (name = "data", disk = (writable = true)),
    (name = "assets", disk = (writable = false)),
    (name = "internet", network = (allow = [${reach}], tlsOptions = (trustBrowserCas = true))),
  ],
);

const hub :Workerd.Worker = (
  modules = [(name = "worker.js", esModule = embed "worker.js")],
  compatibilityDate = "2026-12-01",
  # On loopback or a LAN, deflating a screenshot takes longer than sending it.
  compatibilityFlags = ["no_web_socket_compression"],
  durableObjectStorage = (localDisk = "data"),
  durableObjectNamespaces = [
    ${namespaces.join(",\n    ")}
  ],
  bindings = [
    ${bindings.join(",\n    ")}
  ],
);
`;
}
