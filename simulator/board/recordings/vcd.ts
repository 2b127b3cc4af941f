/** Reads one signal of a Value Change Dump (IEEE 1364). */
import { TICKS_PER_SECOND } from '../../core/time';
import {
  chooseSignal,
  quote,
  type Recording,
  RecordingError,
  Samples,
  type Wanted,
} from './recording';

const UNITS: Readonly<Record<string, number>> = { s: 0, ms: 3, us: 6, ns: 9, ps: 12, fs: 15 };
const MAX_DEPTH = 100;
const MAX_VARIABLES = 100_000;
/** More than any name has. Comments are not read. */
const MAX_SECTION_WORDS = 100;
const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;
const SECTION_END = /\$end(?<=[\0- ]\$end)(?![^\0- ])/g;

interface Variable {
  readonly code: string;
  readonly names: readonly string[];
  readonly isReal: boolean;
  readonly width: number;
}

/** Steps through the text. The changes of value are read in place, since there can be millions. */
class Words {
  /** Of the word in hand, and past it. */
  private start = 0;
  private end = 0;

  constructor(private readonly text: string) {}

  /** Moves to the next word, and gives its first character: empty at the end. */
  advance(): string {
    const { text } = this;
    let at = this.end;
    while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
    this.start = at;
    while (at < text.length && text.charCodeAt(at) > SPACE) at++;
    this.end = at;
    return this.start < at ? text[this.start] : '';
  }

  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  next(): string {
    this.advance();
    return this.word;
  }

  /** Whether the word goes on from its first character with just `rest`. */
  endsAs(rest: string): boolean {
    return this.end - this.start === rest.length + 1 && this.text.startsWith(rest, this.start + 1);
  }

  /** The whole number after the first character, or NaN. */
  number(): number {
    let value = this.end - this.start > 1 ? 0 : Number.NaN;
    for (let at = this.start + 1; at < this.end; at++) {
      const digit = this.text.charCodeAt(at) - ZERO;
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
    }
    return value;
  }

  /** Moves past the rest of a section, and gives its first words. */
  untilEnd(): string[] {
    SECTION_END.lastIndex = this.end;
    const found = SECTION_END.exec(this.text);
    if (!found) this.fail('this section has no $end');
    const words = this.text.slice(this.end, found.index).split(/[\0- ]+/, MAX_SECTION_WORDS);
    this.start = found.index;
    this.end = SECTION_END.lastIndex;
    return words.filter(Boolean);
  }

  fail(message: string): never {
    const { text } = this;
    const before = Math.min(this.start, text.length - 1);
    let line = 1;
    for (let at = 0; at < before; at++) if (text.charCodeAt(at) === NEWLINE) line++;
    throw new RecordingError(message, line);
  }
}

function readTimescale(words: Words): number {
  const written = words.untilEnd().join('');
  const match = /^(\d{1,9})([munpf]?s)$/.exec(written.toLowerCase());
  if (!match || Number(match[1]) === 0) words.fail(`${quote(written)} is no timescale like 1ns`);
  return (Number(match[1]) * TICKS_PER_SECOND) / 10 ** UNITS[match[2]];
}

function readHeader(words: Words): { variables: Variable[]; ticksPerUnit: number } {
  const variables: Variable[] = [];
  const scopes: string[] = [];
  let ticksPerUnit: number | undefined;
  for (let word = words.next(); word !== '$enddefinitions'; word = words.next()) {
    if (word === '') words.fail('this is no whole VCD file: it has no $enddefinitions');
    // Some tools put a line of their own first.
    if (!word.startsWith('$')) continue;
    if (word === '$timescale') {
      ticksPerUnit = readTimescale(words);
      continue;
    }
    const [kind, second, code, ...rest] = words.untilEnd();
    if (word === '$scope') scopes.push(second);
    if (word === '$upscope') scopes.pop();
    if (word === '$var') {
      if (rest.length === 0) words.fail('a $var needs a type, a width, a code and a name');
      const name = rest.join(' ').replace(' [', '[');
      const names = [[...scopes, name].join('.'), name];
      variables.push({ code, names, isReal: kind === 'real', width: Number(second) });
    }
    if (scopes.length > MAX_DEPTH) words.fail(`scopes nest deeper than the limit of ${MAX_DEPTH}`);
    if (variables.length > MAX_VARIABLES) words.fail(`more than ${MAX_VARIABLES} signals`);
  }
  if (ticksPerUnit === undefined) words.fail('there is no $timescale, so its times have no unit');
  return { variables, ticksPerUnit };
}

export function readVcd(text: string, wanted: Wanted): Recording {
  const words = new Words(text.replace(/^\uFEFF/, '').replace(/\r(?!\n)/g, '\n'));
  const { variables, ticksPerUnit } = readHeader(words);
  const allNames = variables.map(({ names }) => names);
  const { code, names, isReal, width } = variables[chooseSignal(allNames, wanted, 1)];
  if (!isReal && width !== 1) words.fail(`${quote(names[0])} has ${width} bits; a pin takes one`);

  const samples = new Samples(text, (message) => words.fail(message));
  const add = (written: string): void => {
    const value = Number(written);
    const isKnown = isReal ? written !== '' && Number.isFinite(value) : value === 0 || value === 1;
    if (!isKnown && !/^(?:[xzu]|nan)$/i.test(written)) words.fail(`${quote(written)} is no value`);
    samples.add(isKnown ? value : Number.NaN);
  };
  for (let first = words.advance(); first !== ''; first = words.advance()) {
    if (first === '#') {
      const time = words.number();
      if (Number.isNaN(time)) words.fail(`${quote(words.word)} is no time`);
      samples.moveTo(Math.round(time * ticksPerUnit));
    } else if (first === '0' || first === '1') {
      if (words.endsAs(code)) samples.add(first === '1' ? 1 : 0);
    } else if ('xzuXZU'.includes(first)) {
      if (words.endsAs(code)) samples.add(Number.NaN);
    } else if ('brsBRS'.includes(first)) {
      const { word } = words;
      if (words.next() === code) add(word.slice(1));
    } else if (words.word === '$comment') {
      words.untilEnd();
    } else if (first !== '$') {
      words.fail(`${quote(words.word)} is neither a time nor a change of value`);
    }
  }
  if (samples.count === 0) words.fail(`${quote(names[0])} is never given a value`);
  return samples.toRecording(!isReal);
}
