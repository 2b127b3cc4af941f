const PIC_AS = { dialect: 'pic-as' };
export const lines = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index)).join('\n');
const script = (text) => ({ linkerScript: { path: 'a.lkr', text } });

/** Sources that would run for ever or fill the memory: a title, the source, the cause, options. */
export const RUNAWAYS = [
  ['a long line', ` db ${'1,'.repeat(20_000)}`, 'characters in a line'],
  ['too many lines', '\n'.repeat(600_000), 'lines of source'],
  ['too many tokens', `${'+'.repeat(19_000)}\n`.repeat(400), 'tokens of source'],
  ['too many names', lines(110_000, (n) => `x${n}`), 'names'],
  ['deep conditionals', ' if 1\n'.repeat(300), 'conditionals inside'],
  ['deep parentheses', ` movlw ${'('.repeat(9000)}`, 'levels of parentheses'],
  [
    'a long chain of later names',
    lines(5000, (n) => `x${n} equ x${n + 1} + 1`),
    'levels in an expression',
  ],
  ['a long sum of later names', ` movlw ${'x+'.repeat(5000)}x\nx equ 0`, 'levels in an expression'],
  [
    'an include of itself',
    ' #include "a.inc"',
    'includes inside',
    { files: { 'a.inc': ' #include "a.inc"' } },
  ],
  ['many missing includes', lines(3000, (n) => ` #include "${n}.inc"`), 'included files'],
  ['a macro that calls itself', 'm macro\n m\n endm\n m', 'macros and loops inside'],
  [
    'macros that double',
    `m0 macro\n endm\n${lines(40, (n) => `m${n + 1} macro\n m${n}\n m${n}\n endm`)}\n m40`,
    'lines with',
  ],
  ['arguments that double', 'm macro x\n m x+x\n endm\n m 1', 'tokens with'],
  ['names that double', 'm macro x\nm x&x\nendm\nm a', 'characters in a joined name', PIC_AS],
  [
    '#defines that double',
    `${lines(40, (n) => `#define d${n} d${n + 1}+d${n + 1}`)}\n movlw d0`,
    'tokens with',
  ],
  [
    'a long chain of #defines',
    `${lines(300, (n) => `#define d${n} d${n + 1}`)}\n movlw d0`,
    '#defines inside',
  ],
  ['an endless while', ' while 1\n endw', 'rounds of a loop'],
  ['nested loops', 'rept 60000\nrept 60000\nendm\nendm', 'lines with', PIC_AS],
  ['a loop of errors', 'rept 60000\nrept 60000\noops\nendm\nendm', 'lines with', PIC_AS],
  ['many regions', ' nop', 'regions', script('CODEPAGE NAME=x START=0 END=9\n'.repeat(2000))],
  [
    'many sections among many gaps',
    lines(2400, (n) => ` org .${4 * n}\n nop\ns${n} code\n nop`),
    'finding room',
    script('CODEPAGE NAME=x START=0 END=0x3FFF\n'.repeat(100)),
  ],
  ['a huge fill', ' fill 0, 0x7FFFFFFE', 'bytes of code'],
  ['a huge fill of instructions', ' fill (nop), 0x7FFFFFFE', 'bytes of code'],
  ['a huge reservation', ' udata\n res 0x7FFFFFFF', 'bytes reserved'],
  ['endless sections', ' while 1\n org 0\n endw', 'sections'],
  [
    'a huge fill in a linker script',
    ' nop',
    'bytes of code',
    script('CODEPAGE NAME=x START=0 END=0x7FFFFFFF FILL=0'),
  ],
  [
    'a linker script that includes itself',
    ' nop',
    'includes inside',
    { ...script('INCLUDE b'), files: { b: 'INCLUDE b' } },
  ],
];
