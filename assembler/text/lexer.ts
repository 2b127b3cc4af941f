/** Cuts a line into tokens. It refuses nothing: a line may lie in a branch that is never read. */
import { appended, Lexeme, NOTHING } from '../tokens';
import type { DialectName, Place, TokenKind } from '../types';

const OTHER = 0;
const SPACE = 1;
const LETTER = 2;
const DIGIT = 3;

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_?@.]/.test(character)) return LETTER;
  if (/\d/.test(character)) return DIGIT;
  // Control characters, Ctrl-Z among them, count as white space.
  return code <= 32 ? SPACE : OTHER;
});

/** No-break and zero-width spaces arrive with text pasted from web pages. */
const WIDE_SPACE = /[\s\u200b]/;
const LONG_OPERATOR = /<<=|>>=|<<|>>|<>|&&|\|\||\+\+|--|##|[-+*/%&|^<>=!]=/y;
const HASH_WORD = /#[ \t]*[A-Za-z]+/y;
const INCLUDE = /^(#\s*)?include$/i;
const FILE_NAME = /<[^>]*>|"[^"]*"|'[^']*'|[^\s;]*[./\\][^\s;]*/y;
const RADIX_LETTERS = 'abdhoqABDHOQ';

function classOf(code: number): number {
  if (code < 128) return ASCII_CLASSES[code];
  if (Number.isNaN(code)) return OTHER;
  return WIDE_SPACE.test(String.fromCharCode(code)) ? SPACE : LETTER;
}

/** Reads the lines of one file in order, since a block comment runs on from one to the next. */
export class Lexer {
  /** Of the line read last. */
  comments: readonly Place[] = NOTHING;
  private inComment = false;
  /** The kinds of quote that were left open on this line; searching again would be in vain. */
  private unclosed = '';
  private readonly picAs: boolean;
  /** Reused: an array that has grown by pushes holds far more room than a line needs. */
  private readonly tokens: Lexeme[] = [];
  private text = '';
  private line = 0;
  private index = 0;

  constructor(
    private readonly file: string,
    dialect: DialectName,
  ) {
    this.picAs = dialect === 'pic-as';
  }

  read(text: string, line: number): Lexeme[] {
    this.text = text;
    this.line = line;
    this.index = 0;
    this.comments = NOTHING;
    this.unclosed = '';
    if (this.inComment) this.skipBlockComment(0);
    const { tokens } = this;
    let count = 0;
    let spaced = true;
    while (this.index < text.length) {
      const start = this.index;
      const type = classOf(text.charCodeAt(start));
      if (type === SPACE) {
        this.index++;
        spaced = true;
      } else if (type === OTHER && this.skipComment()) {
        spaced = true;
      } else {
        const kind = this.startsFileName(count) ? 'text' : this.scan(type, count === 0);
        const word = text.slice(start, this.index);
        tokens[count++] = new Lexeme(
          kind,
          word,
          spaced,
          this.file,
          line,
          start + 1,
          this.index + 1,
        );
        spaced = false;
      }
    }
    return tokens.slice(0, count);
  }

  private startsFileName(count: number): boolean {
    if (count === 0 || count > 3) return false;
    const { text } = this.tokens[count - 1];
    return (
      text.length >= 7 && '#iI'.includes(text[0]) && INCLUDE.test(text) && this.match(FILE_NAME)
    );
  }

  private scan(type: number, first: boolean): TokenKind {
    const { text, index } = this;
    const character = text[index];
    if (type === DIGIT || (character === '.' && classOf(text.charCodeAt(index + 1)) === DIGIT)) {
      this.skipWord();
      return 'number';
    }
    if (type === LETTER) {
      if (text[index + 1] === "'" && RADIX_LETTERS.includes(character) && this.quoted(index + 1)) {
        return character.toLowerCase() === 'a' ? 'character' : 'number';
      }
      this.skipWord();
      return 'name';
    }
    if (character === '"' || character === "'") {
      if (this.quoted(index)) return character === '"' ? 'string' : 'character';
      this.index++;
      return 'text';
    }
    if (character === '#' && !this.picAs && /^#v\(/i.test(text.slice(index, index + 3))) {
      this.index += 2;
      return 'operator';
    }
    if (character === '#' && (first || !this.picAs) && this.match(HASH_WORD)) return 'name';
    if (character === ',' || !this.match(LONG_OPERATOR)) this.index++;
    return 'operator';
  }

  private skipWord(): void {
    const { text } = this;
    let end = this.index + 1;
    while (classOf(text.charCodeAt(end)) >= LETTER || (this.picAs && text[end] === '$')) end++;
    this.index = end;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    const found = pattern.test(this.text);
    if (found) this.index = pattern.lastIndex;
    return found;
  }

  /** Moves past the quotation that opens at `open`, if it is closed. */
  private quoted(open: number): boolean {
    const { text } = this;
    const quote = text[open];
    if (this.unclosed.includes(quote)) return false;
    // People write ''' and '\' for those two characters, without the escape.
    const bare = text.startsWith("'''", open) || /^'\\'(?!')/.test(text.slice(open, open + 4));
    let end = bare ? open + 2 : open + 1;
    while (!bare && end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) {
      this.unclosed += quote;
      return false;
    }
    this.index = end + 1;
    return true;
  }

  private skipComment(): boolean {
    const { text, index } = this;
    if (text[index] === ';' || (this.picAs && text.startsWith('//', index))) {
      this.addComment(text.length);
    } else if (this.picAs && text.startsWith('/*', index)) {
      this.skipBlockComment(index + 2);
    }
    return this.index > index;
  }

  private skipBlockComment(from: number): void {
    const close = this.text.indexOf('*/', from);
    this.inComment = close < 0;
    this.addComment(this.inComment ? this.text.length : close + 2);
  }

  private addComment(end: number): void {
    const place = { file: this.file, line: this.line, column: this.index + 1, endColumn: end + 1 };
    this.comments = appended(this.comments, place);
    this.index = end;
  }
}
