import { expect, it } from 'vitest';
import { seeded, seeds } from '../../../support/random';
import { compare, timesSet, write } from '../naive/compare';
import { NaivePwm } from '../naive/pwm';

/** In the last two, a fault input moves between a write to FLTCONFIG and the next Q1. */
const SEEDS = [...seeds(30), 415, 1051];

function script(seed) {
  const { below, chance, pick } = seeded(seed);
  const small = chance(0.25);
  const chip = { small, oddLow: chance(0.3), evenLow: chance(0.3), fromReset: chance(0.3) };
  const size = pick([3, 8, 20]);
  let mode = below(4);
  const control = () =>
    write('PTCON0', (pick([0, 0, 1, 2]) << 4) | (pick([0, 0, 0, 1, 1, 2]) << 2) | mode);
  const duty = () => write(`PDC${below(small ? 3 : 4)}L`, chance(0.15) ? 0 : below(4 * size + 8));
  const settings = [
    () => write('PTPERL', below(size + 1)),
    () => write('PWMCON0', (pick([5, 5, 5, below(8)]) << 4) | pick([0, 15, below(16)])),
    () => write('PWMCON1', (pick([0, 0, 1]) << 4) | (below(16) & (chance(0.3) ? 0xb : 0x9))),
    () => write('DTCON', (pick([0, 0, 1, 2, 3]) << 6) | below(6)),
    () => write('SEVTCMPL', below(size + 2)),
    () => write('FLTCONFIG', below(128)),
    () => write('OVDCOND', chance(0.5) ? 0xff : below(256)),
    () => write('OVDCONS', below(256)),
    control,
    duty,
    duty,
    duty,
  ];
  const rare = [
    () => [write('PTCON1', 0), { wait: below(20) }, write('PTCON1', 0x80)],
    () => {
      mode = below(4);
      return [write('PTCON1', 0), control(), write('PTCON1', 0x80)];
    },
    () => [write('PTMRH', 0), write('PTMRL', below(size))],
    () => [write('PTMRH', 0x0f), write('PTMRL', 0xf8), { read: 'PTMRL' }, write('PTCON1', 0)],
    () => [write('PTCON1', 0x80)],
    () => [write('PTCON1', 0x80)],
  ];

  const firmware = [write('PTPERH', 0), ...settings.map((make) => make()), write('PTCON1', 0x80)];
  for (let step = 0; step < 70; step++) {
    firmware.push({ wait: below(25) }, ...(chance(0.2) ? pick(rare)() : [pick(settings)()]));
  }
  const inputs = (small ? ['RC1'] : ['RC1', 'RC2']).flatMap((pin) =>
    [0, 1, 2].flatMap((third) => {
      const osc = 1300 * third + below(1100);
      return [
        { osc, pin, volts: 0 },
        { osc: osc + 1 + below(150), pin, volts: 5 },
      ];
    }),
  );
  const config = {
    HPOL: chip.oddLow ? 'LOW' : 'HIGH',
    LPOL: chip.evenLow ? 'LOW' : 'HIGH',
    PWMPIN: chip.fromReset ? 'ON' : 'OFF',
  };
  return { chip, firmware, inputs, options: { config, device: small ? '18F2431' : '18F4431' } };
}

it('gives the pins, flags and triggers of a model that steps every oscillator period', () => {
  let logged = 0;
  const runs = SEEDS.map((seed) => {
    const { chip, ...rest } = script(seed);
    const model = new NaivePwm(chip);
    const seen = compare(model, {
      ...rest,
      label: `seed ${seed}`,
      flags: 'PIR3',
      levels: { RC1: 5, RC2: 5 },
      pins: model.pins,
      events: ['pwm.trigger'],
    });
    logged += model.log.length;
    return seen;
  });
  expect(logged).toBeGreaterThan(50 * SEEDS.length);
  expect(timesSet(runs, 'PIR3', 4)).toBeGreaterThan(10 * SEEDS.length);
  expect(timesSet(runs, 'FLTCONFIG', 2)).toBeGreaterThan(SEEDS.length);
});
