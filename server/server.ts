import type { Readable, Writable } from 'node:stream';
import {
  type ClientCapabilities,
  type Connection,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  StreamMessageWriter,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import type { BuildOptions } from '../project';
import { FEATURES } from './features';
import type { Settings } from './protocol';
import { CheckedReader } from './transport';
import { Workspace } from './workspace';

const WATCHED = '**/*.{asm,ASM,s,S,as,AS,inc,INC,h,H,lkr,LKR,mcp,json,xml}';

/** Every program is built with `options`. */
export function serve(input: Readable, output: Writable, options: BuildOptions = {}): Connection {
  const writer = new StreamMessageWriter(output);
  const connection = createConnection(new CheckedReader(input, writer), writer);

  connection.onInitialize(({ capabilities: client, workspaceFolders, rootUri }) => {
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    const workspace = new Workspace(connection, folders, options);
    let settings: Settings = {};

    async function readSettings(pushed?: Settings): Promise<void> {
      const asked =
        client.workspace?.configuration && connection.workspace.getConfiguration('pic18');
      settings = (await Promise.resolve(asked).catch(() => undefined)) || pushed || {};
      workspace.invalidateAll();
    }

    connection.onInitialized(() => {
      subscribe(connection, client);
      void readSettings();
    });
    connection.onDidChangeConfiguration((change) => readSettings(change?.settings?.pic18));
    connection.onDidChangeWatchedFiles(() => workspace.invalidateAll());
    for (const feature of FEATURES) {
      feature.register({ connection, workspace, client, settings: () => settings });
    }
    return {
      serverInfo: { name: 'pic18' },
      capabilities: Object.assign(
        {
          textDocumentSync: {
            openClose: true,
            change: TextDocumentSyncKind.Incremental,
            save: true,
          },
        },
        ...FEATURES.map(({ capabilities }) =>
          typeof capabilities === 'function' ? capabilities(client) : capabilities,
        ),
      ),
    };
  });
  connection.listen();
  return connection;
}

/** A client that declines still works: files are looked at again on each save. */
function subscribe({ client }: Connection, { workspace }: ClientCapabilities): void {
  const declined = (): void => undefined;
  if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = [{ globPattern: WATCHED }];
    client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(declined);
  }
  if (workspace?.didChangeConfiguration?.dynamicRegistration) {
    client.register(DidChangeConfigurationNotification.type, { section: 'pic18' }).catch(declined);
  }
}
