/** The language server. Each feature is a file in features/. */
import type { Readable, Writable } from 'node:stream';
import {
  type Connection,
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { version } from '../package.json';
import { type BuildOptions, pathKey } from '../project';
import type { Context } from './feature';
import { FEATURES } from './features';
import type { Settings } from './protocol';
import { connect } from './transport';
import { pathOf, Workspace } from './workspace';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Every program is built with `options`. `exit` is called once the client has gone. */
export function serve(
  input: Readable,
  output: Writable,
  exit: (status: number) => void,
  options: BuildOptions = {},
): void {
  const connection = connect(input, output, exit);

  connection.onInitialize((parameters) => {
    const { capabilities: client } = parameters;
    const workspace = new Workspace(connection, followFolders(connection, parameters), options);
    let settings: Settings = {};
    const context: Context = { connection, workspace, client, settings: () => settings };

    async function readSettings(pushed?: Settings): Promise<void> {
      const asked =
        client.workspace?.configuration && connection.workspace.getConfiguration('pic18');
      settings = (await Promise.resolve(asked).catch(() => undefined)) || pushed || {};
      workspace.invalidateAll();
    }

    connection.onInitialized(() => {
      if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
        connection.client
          .register(DidChangeConfigurationNotification.type, { section: 'pic18' })
          .catch(() => undefined);
      }
      for (const feature of FEATURES) feature.start?.(context);
      void readSettings();
    });
    connection.onDidChangeConfiguration((change) => readSettings(change?.settings?.pic18));
    for (const feature of FEATURES) feature.register(context);
    const offered = FEATURES.map(({ capabilities }) =>
      typeof capabilities === 'function' ? capabilities(client) : capabilities,
    );
    return {
      serverInfo: { name: 'pic18', version },
      capabilities: Object.assign({}, CAPABILITIES, ...offered),
    };
  });
  connection.listen();
}

/** The URIs of the workspace's folders. The array is kept up to date. */
function followFolders(
  connection: Connection,
  { workspaceFolders, rootUri, rootPath }: InitializeParams,
): readonly string[] {
  const root = rootUri ?? (rootPath && URI.file(rootPath).toString());
  const folders = workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []);
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    const gone = event.removed.map(({ uri }) => pathKey(pathOf(uri)));
    const kept = folders.filter((uri) => !gone.includes(pathKey(pathOf(uri))));
    folders.splice(0, Infinity, ...kept, ...event.added.map(({ uri }) => uri));
  });
  return folders;
}
