/** Changes on disk. A client that cannot watch still works: files are looked at again on each save. */
import path from 'node:path';
import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type FileEvent,
  WatchKind,
} from 'vscode-languageserver';
import { pathKey } from '../../project';
import type { Feature } from '../feature';
import { pathOf, type Workspace } from '../workspace';

const EXTENSIONS = ['asm', 's', 'as', 'inc', 'h', 'lkr', 'mcp', 'json', 'xml'];

const WATCHERS = [
  { globPattern: `**/*.{${EXTENSIONS.flatMap((each) => [each, each.toUpperCase()])}}` },
  // A folder that is moved or deleted comes with no word of its files.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
];

export const watching: Feature = {
  capabilities: {},
  register({ connection, workspace }) {
    connection.onDidChangeWatchedFiles(({ changes }) => {
      if (changes.some((change) => matters(workspace, change))) workspace.invalidateAll();
    });
  },
  start({ connection, client }) {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS })
      .catch(() => undefined);
  },
};

function matters(workspace: Workspace, { uri, type }: FileEvent): boolean {
  const changed = pathOf(uri);
  if (EXTENSIONS.includes(path.extname(changed).slice(1).toLowerCase())) return true;
  if (type === FileChangeType.Created && workspace.files.isFolder(changed)) return true;
  const key = pathKey(changed) + path.sep;
  return workspace
    .openPrograms()
    .some(({ filesRead }) => filesRead.some((file) => (pathKey(file) + path.sep).startsWith(key)));
}
