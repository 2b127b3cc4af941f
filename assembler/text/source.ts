import { checkLimit } from '../diagnostics';
import { LIMITS } from '../limits';
import { type Lexeme, startOf, type Tokens } from '../tokens';
import type { DialectName, Place, SourceFile, SourceLine } from '../types';
import { Lexer } from './lexer';

export class Line implements SourceLine {
  label: Lexeme | undefined = undefined;
  operation: Lexeme | undefined = undefined;
  operationKind: SourceLine['operationKind'] = undefined;
  operandStart = 0;
  /** A line of a macro, or of a file included twice, can be both. */
  assembled = false;
  skipped = false;

  constructor(
    readonly text: string,
    readonly tokens: Tokens,
    readonly comments: readonly Place[],
  ) {}
}

/** A file cut into tokens, once for all the modules that include it. */
export interface LoadedFile {
  readonly source: SourceFile;
  readonly lines: readonly Line[];
  /** The file that each include's name led to. */
  readonly includes: Map<Lexeme, string | undefined>;
}

/** What has been used of the limits. */
export interface Budget {
  lines: number;
  tokens: number;
}

export function loadFile(source: SourceFile, dialect: DialectName, budget: Budget): LoadedFile {
  const { path: file, text } = source;
  // Counted first, so that a file far too long is refused before any work is done on it.
  const room = LIMITS.lines - budget.lines;
  const texts = text.split(/\r\n?|\n/, room + 1);
  budget.lines += texts.length;
  checkLimit('lines', budget.lines, 'lines of source', startOf(file, texts.length));

  const lexer = new Lexer(file, dialect);
  const lines = texts.map((line, index) => {
    const place = startOf(file, index + 1);
    checkLimit('lineLength', line.length, 'characters in a line', place);
    const tokens = lexer.read(line, place.line);
    budget.tokens += tokens.length + lexer.comments.length;
    checkLimit('tokens', budget.tokens, 'tokens of source', place);
    return new Line(line, tokens, lexer.comments);
  });
  return { source, lines, includes: new Map() };
}
