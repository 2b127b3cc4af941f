import { expect, it } from 'vitest';
import { tryAssembleText } from '../support/assemble';
import { RUNAWAYS } from './runaways';

it.each(RUNAWAYS.map(([title, ...rest]) => [title, rest]))(
  'refuses %s, and names the cause',
  (_, [source, cause, options]) => {
    const { ok, diagnostics } = tryAssembleText(source, options);
    expect(ok).toBe(false);
    expect(diagnostics.find(({ code }) => code === 'limit-reached').message).toContain(cause);
  },
);

it('lists a thousand problems, and counts the rest', () => {
  const { diagnostics } = tryAssembleText(' oops 1\n'.repeat(1500));
  expect(diagnostics).toHaveLength(1001);
  expect(diagnostics.at(-1)).toMatchObject({ code: 'too-many-problems', severity: 'error' });
  expect(diagnostics.at(-1).message).toMatch(/^500 more/);
});
