/** The device, the radix, configuration, messages and the end of the source. */
import { Problem } from '../diagnostics';
import type { Spellings } from '../program/configuration';
import { type Command, type Directive, directive } from '../program/dialect';
import { instructionNamed, readOperand } from '../program/instructions';
import type { Module } from '../program/module';
import { PendingOperand } from '../program/section';
import { expand } from '../program/substitution';
import { spanOf, spell, type Tokens } from '../tokens';
import type { Place } from '../types';
import { calculate } from '../values/value';
import { exactly, listOf, textOf } from './operands';

export const PROCESSOR = directive(
  'processor',
  'processor device',
  'Names the chip, such as 18F4431.',
  (module, command) => {
    const [name] = exactly(1, command);
    module.build.selectDevice(textOf(name), spanOf(name));
  },
);

const RADIXES = [
  ['hexadecimal', 16],
  ['decimal', 10],
  ['octal', 8],
] as const;

export function setRadix(module: Module, tokens: Tokens, place: Place): void {
  const text = spell(tokens).toLowerCase();
  const [, radix] =
    RADIXES.find(([name, base]) => (text && name.startsWith(text)) || text === String(base)) ?? [];
  if (!radix) throw new Problem('invalid-operand', 'The radix must be hex, dec or oct.', place);
  module.radix = radix;
}

export const RADIX = directive(
  'radix',
  'radix hex, dec or oct',
  'Sets the base of numbers that do not state their own.',
  (module, { operands, place }) => setRadix(module, operands, place),
);

export const END = directive(
  'end',
  'end',
  'Ends the source; nothing after it is read.',
  (module, { operands }) => {
    module.ended = true;
    // pic-as lets it name the entry point, which changes no byte.
    if (operands[0]?.kind === 'name') module.symbols.find(operands[0].text)?.use(operands[0]);
  },
);

const MESSAGE_CODES = { error: 'user-error', warning: 'user-warning', info: 'user-message' };

export function message(
  name: string,
  severity: keyof typeof MESSAGE_CODES,
  help: string,
): Directive {
  return directive(name, `${name} "text"`, help, ({ build }, { operands, place }) =>
    build.diagnostics.add(severity, MESSAGE_CODES[severity], textOf(operands) || name, place),
  );
}

export const ERROR = message('error', 'error', 'Fails the build with this message.');
export const MESSG = message('messg', 'info', 'Shows this message during the build.');

export function ignored(help: string, ...syntaxes: string[]): Directive[] {
  return syntaxes.map((syntax) =>
    directive(syntax.split(' ')[0], syntax, help, () => {}, { raw: true }),
  );
}

export const LISTING_HELP = 'Shapes the listing in the original assembler; has no effect here.';

export function readConfig(
  module: Module,
  { operands, place }: Pick<Command, 'operands' | 'place'>,
): void {
  const quoted = (tokens: Tokens): boolean => tokens.length === 1 && tokens[0].kind === 'string';
  const spellings = (tokens: Tokens): Spellings => ({
    texts: [textOf(tokens), textOf(expand(module, tokens))],
    place: spanOf(tokens),
  });
  if (operands.length === 0) throw new Problem('missing-operand', 'Expected NAME = VALUE.', place);
  // pic-as allows quotes around a whole setting, or around either half.
  const settings = listOf(operands).flatMap((tokens) =>
    quoted(tokens)
      ? listOf(
          module.build.lex(textOf(tokens)).map((token) => token.movedTo(tokens[0], token.spaced)),
        )
      : [tokens],
  );
  for (const tokens of settings) {
    const where = tokens.length > 0 ? spanOf(tokens) : place;
    if (tokens.length < 3 || tokens[1].text !== '=') {
      throw new Problem('syntax', 'Expected NAME = VALUE.', where);
    }
    const value = tokens.slice(2);
    const isNumber =
      module.dialect.name === 'pic-as' &&
      /^(\d+|0x[\da-f]+|\d[\da-f]*h|0b[01]+|[01]+B)$/i.test(spell(expand(module, value)));
    module.build.configuration.push({
      name: spellings(tokens.slice(0, 1)),
      setting: spellings(value),
      number: isNumber ? module.evaluateNow(expand(module, value), where) : undefined,
      place: where,
    });
  }
}

export const CONFIG = directive(
  'config',
  'config name = setting, ...',
  'Chooses configuration settings, such as OSC = HSPLL. The others keep their defaults.',
  readConfig,
  { raw: true },
);

export const BANKSEL = directive(
  'banksel',
  'banksel variable',
  'Emits the movlb that selects the bank of an address.',
  (module, command) => {
    const operand = readOperand(module, 'bank', exactly(1, command)[0]);
    const bankOf = (address: number): number => (address >> 8) & 0xf;
    const pending =
      operand.pending === undefined
        ? undefined
        : calculate(bankOf, operand.pending, 0, command.place);
    module.emitInstruction(command, instructionNamed('movlb'), [
      new PendingOperand('bank', pending, operand.tokens, operand.symbols),
    ]);
  },
);
