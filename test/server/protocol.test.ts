import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fc from 'fast-check';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { StreamMessageReader } from 'vscode-languageserver/node';
import { build } from '../../scripts/build.mjs';
import { edit, mpasm, picAs } from './client';

const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (fields) => framed(JSON.stringify({ jsonrpc: '2.0', ...fields }));
const INITIALIZE = message({ id: 0, method: 'initialize', params: { capabilities: {} } });

function start() {
  const server = spawn(process.execPath, ['dist/cli.js', 'lsp', '--stdio']);
  onTestFinished(() => void server.kill());
  const waiting = [];
  new StreamMessageReader(server.stdout).listen(
    (reply) => reply.method || waiting.shift()?.(reply),
  );
  const send = (text) =>
    new Promise((resolve) => {
      waiting.push(resolve);
      server.stdin.write(text);
    });
  return { server, send, codeOf: async (text) => (await send(text)).error?.code };
}

describe('pic18 lsp', () => {
  beforeAll(build);

  it('answers each malformed or untimely message with an error, and lives on', async () => {
    const { server, send, codeOf } = start();
    const textDocument = { uri: 'file:///nowhere/main.asm' };
    const hover = (params) => message({ id: 1, method: 'textDocument/hover', params });
    const valid = hover({ textDocument, position: { line: 0, character: 0 } });

    expect(await codeOf(valid)).toBe(-32002);
    expect(await codeOf(message({ id: 0, method: 'initialize' }))).toBe(-32602);
    expect((await send(INITIALIZE)).result.capabilities.hoverProvider).toBe(true);
    expect(await codeOf(INITIALIZE)).toBe(-32600);
    expect(await codeOf(framed('{"id": 1,'))).toBe(-32700);
    expect(await codeOf(framed('null'))).toBe(-32600);
    expect(await codeOf(message({ id: 1 }))).toBe(-32600);
    expect(await codeOf(message({ id: 1, method: 'no/such' }))).toBe(-32601);
    expect(await codeOf(hover({ textDocument }))).toBe(-32602);
    expect(await codeOf(hover({ textDocument, position: { line: -1, character: 0 } }))).toBe(
      -32602,
    );
    expect(await codeOf('Content-Length: 99999999999\r\n\r\n')).toBe(-32700);
    expect(await codeOf('Content-Size: 2\r\n\r\n{}')).toBe(-32700);
    const inCharset = (name) =>
      `Content-Type: application/vscode-jsonrpc; charset=${name}\r\n${valid}`;
    expect(await codeOf(inCharset('utf-16'))).toBe(-32700);
    expect(await codeOf(inCharset('utf8'))).toBeUndefined();
    server.stdin.write(message({ method: '$/cancelRequest' }));
    server.stdin.write(message({ method: 'textDocument/didOpen', params: { textDocument } }));
    server.stdin.write(
      message({ method: 'textDocument/didChange', params: { textDocument, contentChanges: 1 } }),
    );
    expect(await send(valid)).toMatchObject({ id: 1, result: null });

    expect(await send(message({ id: 2, method: 'shutdown' }))).toMatchObject({ result: null });
    expect(await codeOf(valid)).toBe(-32600);
    server.stdin.write(message({ method: 'exit' }));
    expect(await once(server, 'exit')).toEqual([0, null]);
  });

  /** Hands over all the messages at once, and closes the input. */
  function batch(...messages) {
    const input = messages
      .map((each) => (typeof each === 'string' ? each : message(each)))
      .join('');
    const { status, stdout } = spawnSync(process.execPath, ['dist/cli.js', 'lsp'], { input });
    const all = String(stdout)
      .split(/Content-Length: \d+\r\n\r\n/)
      .slice(1)
      .map((each) => JSON.parse(each));
    const answers = all.filter(({ method }) => !method);
    return {
      status,
      all,
      outcomes: answers.map(({ id, error }) => `${id} ${error?.code ?? 'ok'}`).sort(),
    };
  }

  it('answers everything that came before the end of its input', () => {
    const { status, outcomes } = batch(
      INITIALIZE,
      { id: 1, method: 'shutdown' },
      { method: 'exit' },
    );
    expect({ status, outcomes }).toEqual({ status: 0, outcomes: ['0 ok', '1 ok'] });
  });

  it('drops notifications before initialize, but for exit', () => {
    const early = [
      { method: 'initialized', params: {} },
      { method: 'initialize', params: { capabilities: {} } },
    ];
    expect(batch(...early, { method: 'exit' })).toMatchObject({ status: 1, all: [] });
  });

  it('tells a bad id, an unknown method and bad parameters apart', () => {
    const textDocument = { uri: 'file:///nowhere/main.asm' };
    const { outcomes, all } = batch(
      INITIALIZE,
      { id: null, method: 'shutdown' },
      { method: 'shutdown' },
      { id: 1, method: 'textDocument/unheardOf' },
      { id: 2, method: '$/unheardOf' },
      { id: 3, method: 'textDocument/formatting', params: { textDocument } },
      { id: 4, method: 'callHierarchy/incomingCalls', params: { item: {} } },
      { id: 5, method: 'workspace/symbol', params: { query: 7 } },
      {
        id: 6,
        method: 'textDocument/documentSymbol',
        params: { textDocument: { uri: 'file:////x' } },
      },
      { method: 'textDocument/didOpen', params: { textDocument } },
    );
    expect(outcomes).toEqual([
      '0 ok',
      '1 -32601',
      '2 -32601',
      '3 -32602',
      '4 -32602',
      '5 -32602',
      '6 -32602',
      'null -32600',
    ]);
    const logged = all.filter(({ method }) => method === 'window/logMessage');
    expect(logged.map(({ params }) => params.message)).toEqual([
      'shutdown must have an id.',
      expect.stringMatching(/^textDocument\/didOpen: .*text/),
    ]);
  });

  it('does not work on a request that was cancelled while it waited', () => {
    const symbols = { id: 1, method: 'workspace/symbol', params: { query: '' } };
    const { outcomes } = batch(INITIALIZE, symbols, {
      method: '$/cancelRequest',
      params: { id: 1 },
    });
    expect(outcomes).toEqual(['0 ok', '1 -32800']);
  });

  it('ends with status 1 when its editor goes away unannounced', async () => {
    const { server, send } = start();
    await send(INITIALIZE);
    server.stdin.end();
    expect(await once(server, 'exit')).toEqual([1, null]);
  });
});

it('takes a column past the end of a line to mean its end', async () => {
  const editor = await edit(mpasm('  clrf T0CON'));
  const position = { line: 1, character: 999 };
  expect((await editor.ask('hover', { position })).contents.value).toContain('T0CON');
  expect((await editor.completions({ position }))[0].textEdit.range.end.character).toBe(12);
});

describe('on scrambled source', () => {
  const WORDS = [
    ...'movlw movwf bsf call bra tblrd*+ macro endm local if else endif cblock endc equ config'.split(
      ' ',
    ),
    ...'#define #include PSECT org db T0CON PCL x y x: 1 , , ( ) = " ; /* #v( $'.split(' '),
    ...['\n', '\n', '\n ', '\n ', '\n '],
  ];
  const METHODS = [
    ...'hover completion signatureHelp definition references documentHighlight documentSymbol'.split(
      ' ',
    ),
    ...'foldingRange documentLink codeAction inlayHint formatting codeLens prepareCallHierarchy'.split(
      ' ',
    ),
    ...['textDocument/semanticTokens/full', 'pic18/expansion', 'pic18/status'],
  ];

  it('every request gets an answer', async () => {
    const editor = await edit(mpasm(''), { inlayHints: { addresses: true, cycles: true } });
    const words = fc.array(fc.constantFrom(...WORDS), { maxLength: 25, size: 'max' });
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    const options = { tabSize: 8, insertSpaces: true };
    const property = fc.asyncProperty(
      fc.constantFrom(mpasm, picAs),
      words,
      words,
      async (wrap, before, after) => {
        await editor.type('main.asm', wrap(`${before.join(' ')}‸ ${after.join(' ')}`));
        for (const method of METHODS) await editor.ask(method, { range, options });
      },
    );
    await fc.assert(property, { seed: 18, numRuns: Number(process.env.FUZZ_RUNS ?? 60) });
  });
});
