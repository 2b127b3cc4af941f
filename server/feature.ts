import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { Settings } from './protocol';
import type { Workspace } from './workspace';

export interface Context {
  readonly connection: Connection;
  readonly workspace: Workspace;
  readonly client: ClientCapabilities;
  /** As they stand now. */
  readonly settings: () => Settings;
}

export interface Feature {
  readonly capabilities: ServerCapabilities | ((client: ClientCapabilities) => ServerCapabilities);
  register(context: Context): void;
  /** Once the client can take requests. */
  start?(context: Context): void;
}
