import { DIALECTS } from './dialects';
import { Build } from './program/build';
import { Module } from './program/module';
import { recordFields, splitFields } from './text/fields';
import { Lexer } from './text/lexer';
import { Line } from './text/source';
import type { DialectName, SourceLine } from './types';

/** One line on its own, such as the one being typed. Its tokens have no symbols. */
export function splitLine(
  text: string,
  dialect: DialectName,
  macros: Iterable<string> = [],
): SourceLine {
  const module = new Module(new Build({ sources: [] }, DIALECTS[dialect]));
  for (const name of macros) {
    const symbol = module.symbols.create(name, 'macro', 'macro');
    module.symbols.macros.set(name, { kind: 'macro', symbol, body: [] });
  }
  const lexer = new Lexer('', dialect);
  const line = new Line(text, lexer.read(text, 1), lexer.comments);
  recordFields(line, splitFields(line.tokens, module));
  return line;
}
