/** An editor for tests: real files in a temporary folder, and the real protocol over pipes. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { ANALYSED_NOTIFICATION } from '../../server/protocol';
import { serve } from '../../server/server';

const CURSOR = '‸';

/** A whole program around `body`, which starts on line 2. */
export const mpasm = (body) => `  #include <p18f4431.inc>\n${body}\n  end\n`;
export const picAs = (body) => `#include <pic18f4431.inc>\n${body}\n  END\n`;

const ABILITIES = {
  hover: { contentFormat: ['markdown'] },
  completion: { completionItemKind: { valueSet: [] } },
  signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  codeAction: {
    codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } },
    isPreferredSupport: true,
  },
  rename: { prepareSupport: true },
  publishDiagnostics: { tagSupport: { valueSet: [1] }, relatedInformation: true },
};

class Client {
  texts = {};
  published = {};
  asked = [];
  version = 1;
  waiting = [];

  constructor(folder, connection) {
    Object.assign(this, { folder, connection });
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      this.published[this.nameOf(uri)] = diagnostics;
    });
    connection.onNotification(ANALYSED_NOTIFICATION, () => {
      for (const resolve of this.waiting.splice(0)) resolve();
    });
  }

  uriOf(name) {
    return name.includes(':') ? name : URI.file(path.join(this.folder, name)).toString();
  }

  nameOf(uri) {
    return uri.startsWith('file:')
      ? path.relative(this.folder, URI.parse(uri).fsPath).replaceAll('\\', '/')
      : uri;
  }

  /** Takes in a text, and the cursor if it marks one. */
  keep(name, marked) {
    const offset = marked.indexOf(CURSOR);
    this.texts[name] = marked.replace(CURSOR, '');
    if (offset >= 0)
      Object.assign(this, { current: name, position: this.document(name).positionAt(offset) });
    this.current ??= name;
    return this.texts[name];
  }

  document(name) {
    return TextDocument.create(this.uriOf(name), 'pic18-asm', 1, this.texts[name]);
  }

  save(name, marked) {
    const file = path.join(this.folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, this.keep(name, marked));
  }

  /** Resolves once the diagnostics that follow have arrived. */
  async notify(method, parameters) {
    const analysed = new Promise((resolve) => this.waiting.push(resolve));
    await this.connection.sendNotification(method, parameters);
    await analysed;
  }

  open(name, marked = this.texts[name]) {
    const textDocument = {
      uri: this.uriOf(name),
      languageId: 'pic18-asm',
      version: 1,
      text: this.keep(name, marked),
    };
    return this.notify('textDocument/didOpen', { textDocument });
  }

  /** Changes the buffer and leaves the disk alone. */
  type(name, marked) {
    return this.notify('textDocument/didChange', {
      textDocument: { uri: this.uriOf(name), version: ++this.version },
      contentChanges: [{ text: this.keep(name, marked) }],
    });
  }

  /** A request about the cursor. A bare method is one of `textDocument/`. */
  ask(method, more = {}) {
    const { position } = this;
    const parameters = { textDocument: { uri: this.uriOf(this.current) }, position, ...more };
    return this.connection.sendRequest(
      method.includes('/') ? method : `textDocument/${method}`,
      parameters,
    );
  }

  /** The items offered at the cursor, or null. */
  async completions(more) {
    const answer = await this.ask('completion', more);
    return answer?.items ?? answer;
  }

  textAt(range, name = this.current) {
    return this.document(name).getText(range);
  }

  /** `main.asm:3 count` */
  describe({ uri, range }) {
    const name = this.nameOf(uri);
    return `${name}:${range.start.line + 1} ${this.textAt(range, name)}`;
  }

  /** Each as `main.asm:3 text code`. Hints only on request. */
  diagnostics({ hints = false } = {}) {
    return Object.entries(this.published).flatMap(([name, list]) =>
      list
        .filter(({ severity }) => hints || severity < 4)
        .map(({ range, code }) => `${this.describe({ uri: this.uriOf(name), range })} ${code}`),
    );
  }

  /** The texts that a workspace edit changes, as they become. */
  applied({ changes }) {
    const texts = Object.entries(changes).map(([uri, edits]) => {
      const name = this.nameOf(uri);
      return [name, TextDocument.applyEdits(this.document(name), edits)];
    });
    return Object.fromEntries(texts);
  }
}

/** Saves `files` (a string is main.asm), and opens the one with the cursor, or else the first. */
export async function edit(files, settings = {}, abilities = {}) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'pic18-server-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [up, down] = [new PassThrough(), new PassThrough()];
  serve(up, down, () => undefined);
  const connection = createMessageConnection(
    new StreamMessageReader(down),
    new StreamMessageWriter(up),
  );
  const client = new Client(path.join(folder, 'work'), connection);
  connection.onRequest('workspace/configuration', () => [settings]);
  // What else the server asks of the client.
  connection.onRequest((method, parameters) => void client.asked.push({ method, ...parameters }));
  connection.listen();

  const named = typeof files === 'string' ? { 'main.asm': files } : files;
  for (const [name, text] of Object.entries(named)) client.save(name, text);
  const { capabilities } = await connection.sendRequest('initialize', {
    rootUri: client.uriOf('.'),
    capabilities: { workspace: { configuration: true }, textDocument: ABILITIES, ...abilities },
  });
  client.capabilities = capabilities;
  await client.notify('initialized', {});
  await client.open(client.current);
  return client;
}
