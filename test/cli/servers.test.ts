import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { build } from '../../scripts/build.mjs';
import { DapClient } from '../support/dap-client';
import { tempFolder } from '../support/temp-folder';

/** Builds only if it is given a chip, an include folder and a name. */
const FILES = {
  'app/main.asm': '  #include "base.inc"\n  movlw BASE + STEP\n  sleep\n  end\n',
  'far/away/base.inc': 'BASE equ 0x40\n  config WDTEN = OFF\n',
};

function start(command) {
  const at = tempFolder(FILES);
  const options = ['-p', 'p18f2331', '-I', 'far/away', '-D', 'STEP=2'];
  const cli = path.resolve('dist/cli.js');
  const server = spawn(process.execPath, [cli, command, ...options], { cwd: at() });
  onTestFinished(() => void server.kill());
  return { server, main: at('app/main.asm') };
}

beforeAll(build);

it('pic18 lsp builds with -p, -I and -D', async () => {
  const { server, main } = start('lsp');
  const lsp = createMessageConnection(server.stdout, server.stdin);
  lsp.listen();
  await lsp.sendRequest('initialize', { capabilities: {} });
  const uri = URI.file(main).toString();
  const textDocument = { uri, languageId: 'asm', version: 1, text: readFileSync(main, 'utf8') };
  await lsp.sendNotification('textDocument/didOpen', { textDocument });
  const position = { line: 1, character: 3 };
  const hover = await lsp.sendRequest('textDocument/hover', { textDocument, position });
  // MOVLW 0x42.
  expect(hover.contents.value).toContain('0E42');
  const status = await lsp.sendRequest('pic18/status', { textDocument });
  expect(status.device).toBe('PIC18F2331');
});

it.each([
  ['builds with -p, -I and -D', {}, 'PIC18F2331', 0x42],
  ['lets the launch outrank them', { device: '18F4331', defines: { STEP: 3 } }, 'PIC18F4331', 0x43],
])('pic18 dap %s', async (_, settings, chip, literal) => {
  const { server, main } = start('dap');
  const dap = new DapClient(server.stdout, server.stdin);
  await dap.launch({ program: main, stopOnEntry: true, ...settings });
  await dap.go('configurationDone');
  await dap.go('next');
  expect(await dap.value('WREG')).toBe(literal);
  expect((await dap.request('threads')).threads[0].name).toBe(chip);
});
