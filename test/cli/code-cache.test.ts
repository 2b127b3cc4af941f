import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { stamped } from '../../scripts/parts.mjs';
import { tempFolder } from '../support/temp-folder';

let cli: string;
let part: string;
let cache: string;

beforeEach(() => {
  const at = tempFolder();
  [cli, part] = [at('cli.js'), at('parts/dap.js')];
  cache = `${part}.${process.versions.v8}.cache`;
  mkdirSync(path.dirname(part));
  copyFileSync('dist/cli.js', cli);
});

/** Starts the command with a part that prints `text`. */
function start(text) {
  const source = `module.exports = { startDebugAdapter: () => console.log('${text}') };`;
  writeFileSync(part, stamped(source));
  return execFileSync(process.execPath, [cli, 'dap'], { encoding: 'utf8' }).trim();
}

it('keeps the compiled code of the first start', () => {
  start('one');
  const { ino } = statSync(cache);
  expect([start('one'), statSync(cache).ino]).toEqual(['one', ino]);
});

it('does not run old code for a new part of the same length', () => {
  expect([start('one'), start('two')]).toEqual(['one', 'two']);
});

it('replaces a cache that is cut short', () => {
  start('one');
  const { size } = statSync(cache);
  writeFileSync(cache, readFileSync(cache).subarray(0, -40));
  expect([start('one'), statSync(cache).size]).toEqual(['one', size]);
});

it('runs where no cache can be written', () => {
  mkdirSync(cache);
  expect(start('one')).toBe('one');
});
