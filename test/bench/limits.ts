/** How quickly `pic18` refuses input past each limit, and how the cost grows below them. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { GROWTH, REFUSALS } from './bad-inputs';
import { median, printTable, repeat, timed } from './measure';

const RUNS = 3;
const TARGET_MS = 2000;
const PIC18 = ['--max-old-space-size=1024', path.resolve('dist/cli.js')];

/** The median time of the whole process, whose every run must end with `status` and say `cause`. */
async function time(title, { files, args }, { size, status, cause = '' }) {
  const cwd = mkdtempSync(path.join(os.tmpdir(), 'pic18-bench-'));
  try {
    for (const [name, content] of Object.entries(files(size))) {
      mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
      writeFileSync(path.join(cwd, name), content);
    }
    const options = { cwd, encoding: 'utf8', maxBuffer: Infinity, timeout: 60_000 };
    const run = () => {
      const result = spawnSync(process.execPath, [...PIC18, ...args], options);
      const output = result.stdout + result.stderr;
      if (result.status !== status || !output.includes(cause)) {
        throw new Error(`${title}: status ${result.status}, and ${output.slice(-500)}`);
      }
    };
    return median(await repeat(RUNS, () => timed(run)));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `only` is a part of the titles to run. */
export async function benchmarkLimits(only = '') {
  const chosen = (all) => all.filter(([title]) => title.includes(only));
  const bare = median(await repeat(11, () => timed(() => spawnSync(process.execPath, ['-e', '']))));

  const refusals = [];
  for (const [title, cause, input] of chosen(REFUSALS)) {
    refusals.push([title, await time(title, input, { status: 1, cause })]);
  }
  printTable(
    `Refusals under a 1 GB heap, slowest first (median of ${RUNS}; a bare Node takes ${bare.toFixed(0)} ms)`,
    ['Input', `ms, target ${TARGET_MS}`, 'Times a bare Node'],
    refusals
      .sort(([, a], [, b]) => b - a)
      .map(([title, ms]) => [
        title,
        ms > TARGET_MS ? `**${ms.toFixed(0)}**` : ms.toFixed(0),
        (ms / bare).toFixed(1),
      ]),
  );

  const growth = [];
  for (const [title, size, input] of chosen(GROWTH)) {
    const at = (count) => time(title, input, { size: count, status: 0 });
    const [least, tenth, whole] = [await at(2), await at(size / 10), await at(size)];
    const ratio = (whole - least) / (tenth - least);
    growth.push([
      title,
      size,
      ...[least, tenth, whole].map((ms) => ms.toFixed(0)),
      ratio.toFixed(1),
    ]);
  }
  printTable(
    'Below the limits: ten times the input',
    ['Input', 'Count', 'ms for two', 'For a tenth', 'For all', 'Growth beyond the start'],
    growth,
  );
}
