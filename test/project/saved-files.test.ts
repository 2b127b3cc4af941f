import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { canonicalPath, pathKey } from '../../project';
import { build, bytesOf, codes, messages, mplab8, mplabX, source } from './support';

const WAYS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => iconv.encode(text, 'utf16le', { addBOM: true }),
  'UTF-16BE': (text) => iconv.encode(text, 'utf16be', { addBOM: true }),
  'UTF-16LE without a mark': (text) => iconv.encode(text, 'utf16le'),
  'UTF-16BE without a mark': (text) => iconv.encode(text, 'utf16be'),
  'UTF-32': (text) => iconv.encode(text, 'utf32le', { addBOM: true }),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'CR LF': (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'Ctrl-Z and junk': (text) => `${text}\n\x1a\x1a\0\0junk`,
  'Ctrl-Z on the last line': (text) => `${text.trimEnd()}\x1a`,
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
};

const SOURCE = '; Vitesse réglée\n  list p=18f4431\n  org 0\n  movlw 9\n  end\n';

describe.each(Object.entries(WAYS))('saved as %s', (_, save) => {
  it.each([
    ['é.asm', SOURCE],
    ['a.hex', ':02000000090EE7 \n:00000001FF\n'],
    ['pic18.json', '{\n  "sources": ["é.asm"]\n}\n'],
    ['a.mcp', mplab8({ items: ['é.asm'] })],
    ['nbproject/configurations.xml', mplabX({ items: ['é.asm'] })],
  ])('%s gives the same image', (name, text) => {
    const files = { 'Mes projets à moi/é.asm': SOURCE, [`Mes projets à moi/${name}`]: save(text) };
    expect(bytesOf(build(files, `Mes projets à moi/${name}`))).toEqual([9, 0x0e]);
  });
});

describe('a string', () => {
  const holding = (text, comment = '') => `  list p=18f4431 ; ${comment}\n  db "${text}"\n  end\n`;

  // In each double-byte case a character ends in 0x5C, the backslash.
  it.each([
    ['windows-1252', '20 °C, 5 €', 'informações'],
    ['windows-1251', 'Скорость', 'Привет, мир'],
    ['windows-1250', 'Příliš žluťoučký', ''],
    ['cp437', '╔═╗ü', ''],
    ['shift_jis', '表示ソ', 'モーター'],
    ['shift_jis', '表', ''],
    ['big5', '成功n', '許功蓋'],
    ['gbk', '电机淺', '注释'],
    ['euc-kr', '모터', '주석'],
    ['utf8', 'Ω表', ''],
  ])('keeps its bytes in %s: %s', (encoding, text, comment) => {
    const expected = [...iconv.encode(text, encoding)];
    const program = build({ 'a.asm': iconv.encode(holding(text, comment), encoding) });
    expect(bytesOf(program, expected.length)).toEqual(expected);
    expect(codes(program)).toEqual([]);
  });

  it('is stored as UTF-8 from a UTF-16 file', () => {
    expect(bytesOf(build({ 'a.asm': iconv.encode(holding('é'), 'utf16') }))).toEqual([0xc3, 0xa9]);
  });

  it('draws a warning where the code page decides what a backslash is, unless that is set', () => {
    const files = { 'a.asm': iconv.encode(holding('é\\n'), 'windows-1252') };
    expect(bytesOf(build(files))).toEqual([0xe9, 0x0a]);
    expect(messages(build(files))).toEqual([expect.stringMatching(/:2:7: warning: .*"encoding"/)]);
    const told = build({ ...files, 'pic18.json': '{ "encoding": "big5" }' });
    expect([bytesOf(told, 3), codes(told)]).toEqual([[0xe9, 0x5c, 0x6e], []]);
  });
});

describe('an include', () => {
  it.each([
    'LIB\\Sub\\Defs.INC',
    '.\\lib/../lib\\sub\\defs.inc',
    'C:\\Old\\here.inc',
    'e\u0301.inc',
  ])('is found as %s', (name) => {
    const files = { 'lib/sub/defs.inc': 'N equ 6', 'here.inc': 'N equ 6', 'é.inc': 'N equ 6' };
    const main = `  include "${name}"\n${source('N')}`;
    expect(bytesOf(build({ ...files, 'a.asm': main }, 'a.asm'))[0]).toBe(6);
  });
});

describe('a file that is no source', () => {
  it('draws a warning if it is empty', () => {
    expect(codes(build({ 'a.asm': '' }, 'a.asm', { device: '18F4431' }))).toContain(
      'empty-program',
    );
  });

  it('is refused if it is binary or too large', () => {
    expect(codes(build({ 'a.asm': '\x7fELF\x01\x01\x01\0\0\0\0\x02\0' }, 'a.asm'))).toEqual([
      'not-text',
    ]);
    expect(codes(build({ 'a.asm': Buffer.alloc(2 ** 24 + 1, ' ') }, 'a.asm'))).toEqual([
      'file-too-large',
    ]);
  });

  it('refuses files that are too large together', () => {
    const large = `;${'x'.repeat(9999)}\n`.repeat(1200);
    const main = '  list p=18f4431\n  include "a.inc"\n  include "b.inc"\n  include "c.inc"\n';
    const program = build(
      { 'm.asm': main, 'a.inc': large, 'b.inc': large, 'c.inc': large },
      'm.asm',
    );
    expect(messages(program)).toEqual([expect.stringMatching(/^c.inc:1:1: .* limit of 32 MB/)]);
  });
});

describe('a Windows path', () => {
  it.each([
    ['c:/Work/a.asm', 'C:\\Work\\a.asm'],
    ['/c:/Work/sub/../a.asm', 'C:\\Work\\a.asm'],
    ['\\\\?\\c:\\Work\\a.asm', 'C:\\Work\\a.asm'],
    ['//server/share/a.asm', '\\\\server\\share\\a.asm'],
    ['\\\\?\\UNC\\server\\share\\a.asm', '\\\\server\\share\\a.asm'],
  ])('%s is %s', (written, expected) => {
    expect(canonicalPath(written, 'win32')).toBe(expected);
  });

  it('is the same file in any letter case, unlike a Linux path', () => {
    expect(pathKey('c:/WORK/A.asm', 'win32')).toBe(pathKey('C:\\work\\a.ASM', 'win32'));
    expect(pathKey('/work/A.asm', 'linux')).not.toBe(pathKey('/work/a.asm', 'linux'));
  });
});
