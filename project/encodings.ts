/** From bytes as they were saved to text, and back for the strings that go into flash. */
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LIMITS } from '../assembler/limits';

export interface Decoded {
  /** Without a byte-order mark, and without a final Ctrl-Z. */
  readonly text: string;
  /** Absent for Unicode files, whose strings are stored as UTF-8. */
  readonly encode?: (text: string) => Uint8Array;
  /** The code page, if it had to be guessed. */
  readonly guessed?: string;
}

const MARKS = [
  ['utf32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf16le', Buffer.of(0xff, 0xfe)],
  ['utf16be', Buffer.of(0xfe, 0xff)],
] as const;

const SAMPLE_SIZE = 0x40000;
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);

export function isEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}

/** Without a mark, UTF-16 shows by the zero half of its ASCII characters. */
function wideEncoding(bytes: Buffer): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) * 8 <= sample.length || Math.min(even, odd) * 8 > sample.length) {
    return undefined;
  }
  return odd > even ? 'utf16le' : 'utf16be';
}

/**
 * The double-byte code pages that the text looks like, likeliest first. It matters because their
 * second bytes can be `\` or a letter. In Western text a byte above 127 mostly stands alone among
 * letters; in East Asian text such bytes come in runs.
 */
function doubleByteCandidates(bytes: Buffer): string[] {
  const start = Math.max(bytes.findIndex((byte) => byte > 0x7f) - 1, 0);
  const text = bytes.toString('latin1', start, start + SAMPLE_SIZE);
  const pairs = [...text.matchAll(/[\x81-\xfe][\x40-\x7e\x80-\xfe]/g)];
  const isTypical = ({ 0: pair, index }: RegExpExecArray, n: number): boolean =>
    pair[1] >= '\x80' ||
    pairs[n - 1]?.index === index - 2 ||
    pairs[n + 1]?.index === index + 2 ||
    text.startsWith('\\"', index + 1);
  const isMost = (matching: readonly unknown[]): boolean => matching.length * 2 > pairs.length;
  if (!isMost(pairs.filter(isTypical))) return [];
  // Letters on both sides make it a Western word after all: "informações".
  const inWord = ({ index }: RegExpExecArray): boolean =>
    /^[a-z]..[a-z]$/is.test(text.slice(index - 1, index + 3));
  if (isMost(pairs.filter(inWord))) return [];
  if (isMost(pairs.filter(([pair]) => pair[0] < '\xa0'))) return ['shift_jis', 'gbk'];
  return pairs.some(([pair]) => pair[1] < '\x80')
    ? ['big5', 'gbk', 'shift_jis']
    : ['gbk', 'euc-kr'];
}

/** The start of a long file, and those later lines whose bytes may go into flash. */
function tellingLines(bytes: Buffer): Buffer {
  const end = bytes.indexOf('\n', SAMPLE_SIZE);
  if (end < 0) return bytes;
  const later: string[] = [];
  for (const [line] of bytes.toString('latin1', end).matchAll(/["'][^\r\n]*\r?\n?/g)) {
    if (later.push(line) > LIMITS.lines) break;
  }
  return Buffer.concat([bytes.subarray(0, end + 1), Buffer.from(later.join(''), 'latin1')]);
}

/** A code page that gives the same bytes back. ISO 8859-1 always does. */
function guessCodePage(saved: Buffer): string {
  const bytes = tellingLines(saved);
  const keepsBytes = (name: string): boolean =>
    iconv.encode(iconv.decode(bytes, name), name).equals(bytes);
  return [...doubleByteCandidates(saved), 'windows-1252'].find(keepsBytes) ?? 'iso-8859-1';
}

/** `codePage` is used only for bytes that are not Unicode. */
export function decode(saved: Buffer, codePage?: string): Decoded {
  const trim = (text: string): string => {
    // DOS ends a file at Ctrl-Z, and may leave junk behind it.
    const end = text.indexOf('\x1a');
    const isAtEnd = end >= 0 && (/^[\r\n]?$/.test(text[end - 1] ?? '') || end >= text.length - 3);
    return isAtEnd ? text.slice(0, end) : text;
  };
  const wide = wideEncoding(saved);
  if (wide) return { text: trim(iconv.decode(saved, wide)) };
  const bytes = UTF8_MARK.equals(saved.subarray(0, 3)) ? saved.subarray(3) : saved;
  if (isUtf8(bytes)) return { text: trim(bytes.toString('utf8')) };
  const name = codePage ?? guessCodePage(bytes);
  return {
    text: trim(iconv.decode(bytes, name)),
    encode: (text) => iconv.encode(text, name),
    guessed: codePage ? undefined : name,
  };
}
