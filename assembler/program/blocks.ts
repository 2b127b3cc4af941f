/** Finds where a construct of several lines ends, without reading what is in it. */
import { Problem } from '../diagnostics';
import { splitFields } from '../text/fields';
import type { Line } from '../text/source';
import type { Lexeme } from '../tokens';
import type { BlockFamily, Directive } from './dialect';
import type { Module } from './module';

export function unclosed(word: Lexeme, closer: string): Problem {
  return new Problem('unclosed-block', `This "${word.text}" has no "${closer}".`, word);
}

export interface Boundary {
  readonly directive: Directive;
  readonly line: Line;
  readonly operandStart: number;
}

/**
 * Moves the cursor past the next `else`, `endif` or the like of a family, over any nested blocks.
 * The lines between may be any text at all.
 */
export function skipToBoundary(module: Module, family: BlockFamily): Boundary | undefined {
  const { cursor } = module;
  let depth = 0;
  while (cursor.index < cursor.lines.length) {
    const line = cursor.lines[cursor.index++];
    if (line.tokens.length === 0) continue;
    module.build.countTokens(2, line.tokens[0]);
    const { operation, operandStart } = splitFields(line.tokens, module);
    if (operation?.kind !== 'directive' || operation.block?.family !== family) continue;
    const { role } = operation.block;
    if (role === 'open') depth++;
    else if (depth === 0) {
      line.assembled = true;
      return { directive: operation, line, operandStart };
    } else if (role === 'close') depth--;
  }
  return undefined;
}

/** The lines up to the end of the block that `word` opens, with the cursor left behind them. */
export function takeBody(module: Module, family: BlockFamily, word: Lexeme): readonly Line[] {
  const { cursor } = module;
  const start = cursor.index;
  const end = skipToBoundary(module, family);
  if (!end) throw unclosed(word, family === 'macro' ? 'endm' : 'endw');
  // A label on the closing line belongs to the body.
  const labelled = end.operandStart > 1;
  const body = cursor.lines.slice(start, cursor.index - 1);
  return labelled
    ? [...body, { ...end.line, tokens: end.line.tokens.slice(0, end.operandStart - 1) }]
    : body;
}
