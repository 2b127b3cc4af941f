import { describe, expect, it } from 'vitest';
import { COUNTER, debug, TICKING } from './support';

describe('Step Back', () => {
  it('undoes each step of a series, whatever it went over', async () => {
    const dap = await debug(
      '  rcall sub ; @call\n  nop ; @nop\n  bra $\nsub: incf WREG\n  return ; @return',
    );
    await dap.marks('next', 2);
    expect(await dap.marks('stepBack', 2)).toEqual(['nop', 'call']);
    expect(await dap.value('WREG')).toBe(0);
    expect(await dap.go('stepBack')).toMatchObject({ reason: 'entry', line: dap.line.call });
  });

  it('goes by instructions from any other stop, out of an interrupt too', async () => {
    const dap = await debug(TICKING);
    await dap.run('until interrupt.return');
    expect(await dap.marks('stepBack', 3)).toEqual(['retfie', 'tick', 'vector']);
    expect(await dap.mark('stepBack')).toMatch(/^(spin|idle)$/);
    expect([await dap.value('STKPTR'), await dap.value('INTCON.GIE')]).toEqual([0, 1]);
  });
});

describe('who last wrote this?', () => {
  const SOURCE = `
  cblock 0
  mode, unused
  endc
  clrf mode       ; @first
  lfsr 1, mode
  setf INDF1      ; @culprit
  bcf T0CON, T0CS
  bra $`;

  it('goes back to each writer in turn, before it runs', async () => {
    const dap = await debug(SOURCE);
    await dap.run('run 1s');
    const stop = await dap.go('pic18/lastWrite', { expression: 'mode' });
    expect([stop.line, await dap.value('mode')]).toEqual([dap.line.culprit, 0]);
    expect(stop.description).toContain('changed mode from 0 to 255');
    expect((await dap.run('who mode')).line).toBe(dap.line.first);
  });

  it('names the hardware, or says that nothing did', async () => {
    const dap = await debug(SOURCE);
    await dap.run('run 1ms');
    expect((await dap.run('who INTCON.TMR0IF')).description).toMatch(/^The hardware changed/);
    expect((await dap.run('who unused')).description).toBe(
      'Nothing has written unused since power-on',
    );
    await expect(dap.type('who cycles')).rejects.toThrow('cycles is not in data memory.');
  });
});

describe('input', () => {
  it('is given again on the way forward, until a change in the past starts a new future', async () => {
    const dap = await debug(COUNTER);
    const state = async () => [await dap.value('count'), await dap.value('RC3')];
    await dap.run('run 30 cycles');
    await dap.type('count = 100');
    await dap.type('RC3 = 1');
    await dap.run('run 30 cycles');
    expect(await state()).toEqual([110, 1]);
    await dap.go('reverseContinue');
    expect(await state()).toEqual([0, 0]);
    await dap.run('run 60 cycles');
    expect(await state()).toEqual([110, 1]);
    await dap.go('pic18/goToTime', { seconds: 6e-6 });
    await dap.type('count = 50');
    await dap.run('run 45 cycles');
    expect(await state()).toEqual([65, 0]);
  });

  it('at a breakpoint does not keep Reverse Continue from moving on', async () => {
    const dap = await debug(COUNTER);
    await dap.breakAt(dap.line.again);
    await dap.marks('continue', 2);
    await dap.type('count = 9');
    await dap.go('reverseContinue');
    expect(await dap.value('count')).toBe(1);
    await dap.go('continue');
    expect(await dap.value('count')).toBe(9);
  });
});

describe('a long way back', () => {
  it('can be paused, and refuses input meanwhile', async () => {
    const dap = await debug(TICKING);
    await dap.run('run 2s');
    await dap.breakAt({ line: dap.line.spin, condition: '0' });
    await dap.request('reverseContinue');
    await expect(dap.type('ticks = 1')).rejects.toThrow('The chip is running backwards.');
    expect((await dap.go('pause')).reason).toBe('pause');
    expect(await dap.value('time')).toBeLessThanOrEqual(2.000001);
  });
});

it('refuses input past half of the cap, and has room again further back', async () => {
  const dap = await debug(COUNTER, { historyMegabytes: 1 });
  await dap.run('run 10 cycles');
  // Each is logged as some 17 kB.
  const write = (byte) => {
    const data = Buffer.alloc(700, byte).toString('base64');
    return dap.send('writeMemory', { memoryReference: 'ram', data });
  };
  let count = 0;
  while (count < 100 && (await write(count + 1)).success) count++;
  expect(count).toBe(29);
  expect((await write(200)).message).toContain('"historyMegabytes"');
  expect(await dap.value('ram[0x100]')).toBe(count);
  await dap.go('stepBack');
  await write(200);
  expect(await dap.value('ram[0x100]')).toBe(200);
});
