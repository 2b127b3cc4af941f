import { EventEmitter, type ExtensionContext, type TextDocument, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { ANALYSED_NOTIFICATION, type ProgramStatus, STATUS_REQUEST } from '../server/protocol';
import { isSource, LANGUAGE_ID, SOURCE_SCHEMES } from './language';
import { pic18Command } from './pic18-command';

/** The connection to `pic18 lsp`, which starts only when a PIC18 source is opened. */
export class LanguageServer {
  private client?: Promise<LanguageClient>;
  private readonly analysed = new EventEmitter<void>();
  readonly onAnalysed = this.analysed.event;

  constructor(private readonly context: ExtensionContext) {
    const startFor = (document: TextDocument): void => {
      // The client shows its own failures.
      if (isSource(document)) this.start().catch(() => undefined);
    };
    context.subscriptions.push(this.analysed, workspace.onDidOpenTextDocument(startFor));
    workspace.textDocuments.forEach(startFor);
  }

  async request<Result>(method: string, parameters: object): Promise<Result | null> {
    return (await this.start()).sendRequest<Result | null>(method, parameters);
  }

  status(document: TextDocument): Promise<ProgramStatus | null> {
    return this.request(STATUS_REQUEST, { textDocument: { uri: document.uri.toString() } });
  }

  async stop(): Promise<void> {
    await (await this.client)?.dispose();
  }

  private start(): Promise<LanguageClient> {
    this.client ??= this.connect();
    return this.client;
  }

  private async connect(): Promise<LanguageClient> {
    const { LanguageClient } = await import('vscode-languageclient/node');
    const { command, args, env } = pic18Command(this.context, 'lsp');
    const client = new LanguageClient(
      'pic18',
      'PIC18 Workbench',
      { command, args, options: { env: { ...process.env, ...env } } },
      {
        documentSelector: SOURCE_SCHEMES.map((scheme) => ({ scheme, language: LANGUAGE_ID })),
        // The problem matcher's owner too, so that a build does not list each error twice.
        diagnosticCollectionName: 'pic18',
      },
    );
    client.onNotification(ANALYSED_NOTIFICATION, () => this.analysed.fire());
    await client.start();
    return client;
  }
}
