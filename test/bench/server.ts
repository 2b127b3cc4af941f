/** The language server's response times on a project of 10,000 lines, as an editor sees them. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { median, percentile, printTable } from './measure';

const PARTS = 10;
const ROUTINES_IN_A_PART = 40;
const WARM_UP = 10;
const ROUNDS = 100;
const TARGETS = { 'diagnostics after an edit': 100, 'completion after an edit': 20, hover: 20 };

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** 25 lines, of which 19 become instructions: together the routines nearly fill the flash. */
const routine = (n) => `
; Routine ${n} counts down, and adds up as it goes.
STEP_${n}  equ     ${n % 200} + 1
task_${n}:
        movlw   STEP_${n}                ; how many rounds
        movwf   count
loop_${n}:
        movf    sample + ${n % 8}, W
        addwf   total, F
        btfsc   STATUS, C
        incf    total + 1, F
        decfsz  count, F
        bra     loop_${n}
        put     ${n % 256}, LATB
        btfss   PORTC, ${n % 8}
        bra     done_${n}
        rlncf   total, F
        movff   total, LATD
        movf    total + 1, W
        xorlw   0x55
        movwf   sample
        bsf     LATC, 0
done_${n}:
        return
`;

const main = `        #include <p18f4431.inc>
        radix   dec
        config  OSC = HS, WDTEN = OFF
        cblock  0
        count, total:2, sample:8
        endc
put     macro   value, register
        movlw   value
        movwf   register
        endm
        org     0
main:
${times(PARTS, (part) => `        call    part_${part}`).join('\n')}
        bra     main
${times(PARTS, (part) => `        #include "part${part}.inc"`).join('\n')}
        end
`;

function part(index) {
  const numbers = times(ROUTINES_IN_A_PART, (n) => index * ROUTINES_IN_A_PART + n);
  const calls = numbers.map((n) => `        rcall   task_${n}\n`).join('');
  return `part_${index}:\n${calls}        return\n${numbers.map(routine).join('')}`;
}

async function measure(folder) {
  const server = spawn(process.execPath, ['dist/cli.js', 'lsp']);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uri = pathToFileURL(path.join(folder, 'part0.inc')).href;
  const textDocument = { uri };
  let onDiagnostics = (_published) => {};
  const diagnosticsOf = (version) =>
    new Promise((resolve) => {
      onDiagnostics = (published) =>
        published.uri === uri && published.version === version && resolve(published.diagnostics);
    });
  connection.onNotification('textDocument/publishDiagnostics', (each) => onDiagnostics(each));
  connection.listen();

  try {
    await connection.sendRequest('initialize', { capabilities: {} });
    const opened = { uri, languageId: 'pic18-asm', version: 0, text: `\n${part(0)}` };
    await connection.sendNotification('textDocument/didOpen', { textDocument: opened });
    await diagnosticsOf(0);

    const samples = [];
    for (let version = 1; version <= WARM_UP + ROUNDS; version++) {
      // The first line is retyped, with and without a mistake.
      const isWrong = version % 2 === 0;
      const text = `        movwf   ${isWrong ? 'tota' : 'total'}`;
      const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 99 } };
      const position = { line: 0, character: text.length };
      const published = diagnosticsOf(version);
      const start = performance.now();
      await connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ range, text }],
      });
      const items = await connection.sendRequest('textDocument/completion', {
        textDocument,
        position,
      });
      const completed = performance.now();
      const errors = (await published).filter(({ severity }) => severity === 1);
      const checked = performance.now();
      const hover = await connection.sendRequest('textDocument/hover', {
        textDocument,
        position: { line: 0, character: 10 },
      });
      samples.push([checked - start, completed - start, performance.now() - checked]);
      if (!items.length || !hover || errors.length !== Number(isWrong)) {
        throw new Error(`The server's answers are wrong: ${JSON.stringify(errors)}`);
      }
      // A quick typist's pause between keys.
      await sleep(80);
    }
    return samples.slice(WARM_UP);
  } finally {
    connection.dispose();
    server.kill();
  }
}

/** What an editor that runs an outside assembler would wait, for assembly alone. */
function gpasmTime(folder) {
  const runs = times(11, () => {
    const start = performance.now();
    const { status } = spawnSync('gpasm', ['-q', '-p18f4431', 'main.asm'], { cwd: folder });
    return status === 0 ? performance.now() - start : Number.NaN;
  });
  return median(runs);
}

export async function benchmarkServer() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'pic18-bench-'));
  try {
    const files = [
      ['main.asm', main],
      ...times(PARTS, (index) => [`part${index}.inc`, part(index)]),
    ];
    for (const [name, text] of files) writeFileSync(path.join(folder, name), text);
    const lines = files.reduce((sum, [, text]) => sum + text.split('\n').length - 1, 0);
    const samples = await measure(folder);
    const peer = gpasmTime(folder);

    const rows = Object.entries(TARGETS).map(([name, target], index) => {
      const values = samples.map((sample) => sample[index]);
      const figures = [median(values), percentile(values, 0.95)].map((ms) => `${ms.toFixed(1)} ms`);
      const ratio = Number.isNaN(peer) ? 'no gpasm' : (median(values) / peer).toFixed(2);
      return [name, ...figures, `${target} ms`, ratio];
    });
    printTable(
      `Language server: ${lines} lines in ${files.length} files, ${ROUNDS} edits`,
      ['Answer', 'Median', '95th percentile', 'Target', 'Median / one gpasm run'],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
