/** What the server makes of the flow analysis, whose own tests cover each check and figure. */
import { describe, expect, it } from 'vitest';
import { edit, mpasm, picAs } from './client';

async function actions(editor) {
  const range = { start: editor.position, end: editor.position };
  return editor.ask('codeAction', { range, context: { diagnostics: [] } });
}

async function apply(editor, title) {
  const action = (await actions(editor)).find((each) => title.test(each.title));
  for (const [name, text] of Object.entries(editor.applied(action.edit)))
    await editor.type(name, text);
  return editor.texts['main.asm'];
}

describe('quick fixes', () => {
  const banked = mpasm('far equ 0x120\nmain movlb 2\n  clrf ‸far\n  bra main');

  it('take the name that was meant', async () => {
    const editor = await edit(mpasm('main clrf T0C‸OM\n  bra main'));
    expect(await apply(editor, /^Change to/)).toContain('main clrf T0CON\n');
    expect(editor.diagnostics()).toEqual([]);
  });

  it.each([
    ['MPASM', banked],
    [
      'pic-as',
      picAs('far EQU 0x120\n  PSECT a,class=CODE,abs\nmain: movlb 2\n  clrf ‸far, b\n  bra main'),
    ],
  ])("cure a check's warning in %s", async (_, source) => {
    const editor = await edit(source);
    expect(editor.diagnostics()).toEqual([expect.stringMatching(/wrong-bank$/)]);
    expect(await actions(editor)).toMatchObject([{ isPreferred: true }, { isPreferred: false }]);
    expect(await apply(editor, /bank/i)).toMatch(/banksel\s+far\n\s+clrf/i);
    expect(editor.diagnostics()).toEqual([]);
  });

  it('silence it on its line', async () => {
    const editor = await edit(banked);
    expect(await apply(editor, /ignore|silence/i)).toMatch(/clrf far\s+; pic18-ignore wrong-bank/);
    expect(editor.diagnostics()).toEqual([]);
  });

  it('are not needed once pic18.json turns the check off', async () => {
    const editor = await edit({
      'main.asm': banked,
      'pic18.json': '{ "checks": { "wrong-bank": "off" } }',
    });
    expect(editor.diagnostics()).toEqual([]);
    expect(await actions(editor)).toEqual([]);
  });
});

it('fades unreachable code', async () => {
  const editor = await edit(mpasm('main bra main\n  nop'));
  expect(editor.published['main.asm']).toContainEqual(
    expect.objectContaining({ code: 'unreachable-code', severity: 4, tags: [1] }),
  );
});

it('shows in a hover where a banked operand leads with the BSR that is known', async () => {
  const editor = await edit(mpasm('far equ 0x120\nmain movlb 2\n  cl‸rf far\n  bra main'));
  expect((await editor.ask('hover')).contents.value).toContain('0x220, since BSR is 2 here');
});

describe('lenses', () => {
  const source = mpasm(`  config OSC = HS
main movlw d'64'
  movwf SPBRG
  bsf TXSTA, BRGH
  bsf TXSTA, TXEN
  bsf RCSTA, SPEN
again rcall delay
  bra again
delay movlw d'100'
spin decfsz WREG, F
  bra spin
  return`);

  async function lenses(files, settings) {
    const editor = await edit(files, settings);
    const resolve = (lens) => (lens.command ? lens : editor.ask('codeLens/resolve', lens));
    const found = await Promise.all((await editor.ask('codeLens')).map(resolve));
    return found
      .map(({ range, command }) => `${range.start.line + 1}: ${command.title}`)
      .join('\n');
  }

  it("time a delay, and give a baud rate, at the project's clock", async () => {
    const text = await lenses({ 'main.asm': source, 'pic18.json': '{ "clock": "20MHz" }' });
    // 1 + 100 * 3 - 1 + 2 cycles, of 0.2 µs each.
    expect(text).toMatch(/^10: 8 bytes.*302 cycles = 60\.4 µs/m);
    // 20 MHz / (16 * 65)
    expect(text).toMatch(/19,?231 baud|19\.23 kbaud/);
  });

  it('are drawn again after a change', async () => {
    const editor = await edit(source, {}, { workspace: { codeLens: { refreshSupport: true } } });
    const asked = new Promise((resolve) =>
      editor.connection.onRequest('workspace/codeLens/refresh', () => resolve(true)),
    );
    await editor.notify('workspace/didChangeConfiguration', { settings: null });
    expect(await asked).toBe(true);
  });

  it('are withheld on request, and give no figures for code with errors', async () => {
    expect(await lenses(source, { codeLens: false })).toBe('');
    expect(await lenses(source.replace('movwf SPBRG', 'movwf SPBRX'))).toMatch(
      /^10: No figures while/m,
    );
  });
});

it('follows calls both ways, across files', async () => {
  const editor = await edit({
    'main.asm': mpasm('main rcall se‸nd\n  rcall send\n  bra main\n  #include "uart.inc"'),
    'uart.inc': 'send rcall wait\n  return\nwait return\n',
  });
  const [item] = await editor.ask('prepareCallHierarchy');
  expect(editor.describe(item)).toBe('uart.inc:1 send rcall wait\n  return');
  expect(editor.textAt(item.selectionRange, 'uart.inc')).toBe('send');
  const summary = ({ from, to, fromRanges }) => [
    (from ?? to).name,
    ...fromRanges.map(({ start }) => start.line + 1),
  ];
  expect((await editor.ask('callHierarchy/incomingCalls', { item })).map(summary)).toEqual([
    ['main', 2, 3],
  ]);
  expect((await editor.ask('callHierarchy/outgoingCalls', { item })).map(summary)).toEqual([
    ['wait', 1],
  ]);
});
