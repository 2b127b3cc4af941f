/** The part of the C preprocessor that the core's #define and #include do not already cover. */
import { conditionals, type Test } from '../directives/conditionals';
import { ignored, message, readConfig } from '../directives/control';
import { nameOf } from '../directives/operands';
import { directive } from '../program/dialect';
import type { Module } from '../program/module';
import { expand } from '../program/substitution';
import { readDigits } from '../text/literals';
import { type Lexeme, makeToken } from '../tokens';
import { parseExpression } from '../values/expression';
import { C_GRAMMAR } from '../values/operators';
import { resolve } from '../values/value';

/** The preprocessor knows nothing of labels and constants. */
function isMacro({ symbols, build }: Module, name: Lexeme): boolean {
  const symbol = symbols.findDefine(name.text);
  symbol?.use(name);
  // xc.inc #defines each register as itself, so that programs can ask whether a chip has it.
  const isRegister = symbols.header?.registers.has(name.text) ?? false;
  return symbol !== undefined || isRegister || build.predefined(name.text) !== undefined;
}

function valueInC(module: Module, token: Lexeme): number {
  if (token.kind === 'name') return module.build.predefined(token.text) ?? 0;
  if (token.kind !== 'number') return resolve(module.valueOfTerm(token));
  const digits = token.text.replace(/[ul]+$/i, '');
  if (/^0[xb]/i.test(digits))
    return readDigits(digits.slice(2), /^0x/i.test(digits) ? 16 : 2, token);
  return readDigits(digits, digits[0] === '0' ? 8 : 10, token);
}

const isTrue: Test = (module, operands, place) => {
  const tokens: Lexeme[] = [];
  for (let index = 0; index < operands.length; index++) {
    const token = operands[index];
    if (token.text !== 'defined') {
      tokens.push(token);
      continue;
    }
    const bracketed = operands[index + 1]?.text === '(';
    const at = index + (bracketed ? 2 : 1);
    const name = nameOf(operands.slice(at, at + 1), token);
    tokens.push(makeToken('number', isMacro(module, name) ? '1' : '0', token));
    index = bracketed ? at + 1 : at;
  }
  const terms = { valueOfTerm: (token: Lexeme) => valueInC(module, token) };
  return parseExpression(expand(module, tokens), C_GRAMMAR, terms, place) !== 0;
};

const isDefined: Test = (module, operands, place) =>
  isMacro(module, nameOf(operands.slice(0, 1), place));

const PRAGMA = directive(
  '#pragma',
  '#pragma config name = setting, ...',
  'The same as config. Other pragmas have no effect.',
  (module, { operands, place }) => {
    if (operands[0]?.text === 'config') readConfig(module, { operands: operands.slice(1), place });
  },
  { raw: true },
);

export const PREPROCESSOR_DIRECTIVES = [
  PRAGMA,
  ...conditionals({ prefix: '#', family: '#if', elseIf: 'elif', isTrue, isDefined }),
  message('#error', 'error', 'Fails the build with this message.'),
  message('#warning', 'warning', 'Shows this warning during the build.'),
  ...ignored('Renumbers lines for the C preprocessor; has no effect here.', '#line number'),
];
