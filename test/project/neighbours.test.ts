import { utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Files, loadProgram } from '../../project';
import { tempFolder } from '../support/temp-folder';
import { build, bytesOf, mplab8, mplabX, source } from './support';

describe.each(['pic18.json', 'motor.X/pic18.json'])('a board in %s', (manifest) => {
  const files = {
    'main.asm': source(1, '18f2431'),
    'motor.X/nbproject/configurations.xml': mplabX({ items: ['../main.asm'] }),
    [manifest]: '{ "clock": "5MHz", "board": { "pins": { "RA0": "2V" } } }',
  };

  it.each(['', 'main.asm', 'motor.X', 'motor.X/nbproject/configurations.xml', manifest])(
    'is on the MPLAB X project that "%s" names',
    (input) => {
      const { ok, project } = build(files, input);
      expect(ok).toBe(true);
      expect(project).toMatchObject({ kind: 'mplab-x', clock: 5e6, board: { pins: {} } });
    },
  );
});

it('gives an MPLAB 8 project, named by its file, the pic18.json beside it', () => {
  const files = {
    'main.asm': source(1, '18f4331'),
    'motor.mcp': mplab8({ items: ['main.asm'] }),
    'pic18.json': '{ "clock": "5MHz" }',
  };
  expect(build(files, 'motor.mcp').project).toMatchObject({ kind: 'mplab-8', clock: 5e6 });
});

it('reads no other folder for a source that names its chip and has no end', () => {
  const at = tempFolder({ 'one/a.asm': '  list p=18f4431\n  movlw 7', 'two/b.asm': source(2) });
  const files = new Files();
  const read = vi.spyOn(files, 'read');
  expect(bytesOf(loadProgram([at('one/a.asm')], { files }))).toEqual([7, 0x0e]);
  expect(read.mock.calls.map(([file]) => file)).not.toContain(at('two/b.asm'));
});

it('sees a new file in a folder whose names it has kept', () => {
  const at = tempFolder();
  const files = new Files();
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
  onTestFinished(() => now.mockRestore());
  utimesSync(at(), 0, 0);
  expect(files.locate(at(), 'NEW.inc')).toBeUndefined();
  writeFileSync(at('new.inc'), '');
  expect(files.locate(at(), 'NEW.inc')).toBe(at('new.inc'));
});

it('keeps the bytes of a string that lies far into a long file', () => {
  const comments = '; \x82\xa0\x82\xa2\x82\xa4\n'.repeat(40_000);
  const text = `  list p=18f4431\n${comments}  db "\x81\x20"\n  end\n`;
  expect(bytesOf(build({ 'a.asm': Buffer.from(text, 'latin1') }))).toEqual([0x81, 0x20]);
});

it('lists once the mistake of a pic18.json beside an MPLAB project', () => {
  const files = {
    'main.asm': source(1, '18f4331'),
    'motor.mcp': mplab8({ items: ['main.asm'] }),
    'pic18.json': '{ "clok": "5MHz" }',
  };
  const { diagnostics } = build(files, 'main.asm');
  expect(diagnostics.map(({ code }) => code)).toEqual(['invalid-project']);
});
