import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { readSettings, settingsSchema } from '../../debug-adapter/settings';
import manifest from '../../package.json';
import { formatDiagnostic } from '../../project';

const manual = readFileSync('docs/editor.md', 'utf8');
const { contributes } = manifest;

it('points only at files that exist', () => {
  const files = JSON.stringify(manifest).match(/(?<=")(\.\/)?(syntaxes|extension)\/[^" ]+(?=")/g);
  expect(files.length).toBeGreaterThan(5);
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});

it('has the settings and defaults that the manual lists', () => {
  const listed = [...manual.matchAll(/^\| `(pic18\.[\w.]+)` \| `(.*?)` \|/gm)];
  const declared = Object.entries(contributes.configuration.properties);
  expect(listed.map(([, name, value]) => [name, JSON.parse(value)])).toEqual(
    declared.map(([name, setting]) => [name, setting.default]),
  );
});

it('has the snippets that the manual lists', () => {
  const snippets = Object.values(JSON.parse(readFileSync(contributes.snippets[0].path, 'utf8')));
  const listed = /\*\*Snippets\*\*:[^.]*/.exec(manual)[0].match(/(?<=`)[\w-]+(?=`)/g);
  expect(listed).toEqual(snippets.map(({ prefix }) => prefix));
});

const [launching] = contributes.debuggers;

it('offers the launch settings that the adapter reads', () => {
  const read = Object.keys(settingsSchema.shape).filter((name) => name !== 'noDebug');
  const offered = Object.keys(launching.configurationAttributes.launch.properties);
  expect(offered.sort()).toEqual(read.sort());
});

it.each(launching.configurationSnippets)(
  'has a launch snippet that is accepted: $label',
  ({ body }) => {
    const filledIn = JSON.parse(JSON.stringify(body).replace(/\$\{\d:([^}]*)\}/g, '$1'));
    expect(readSettings(filledIn, {})).toMatchObject({ speed: 'realtime' });
  },
);

it('has a problem matcher that takes each part from what a build prints', () => {
  const { regexp, ...groups } = contributes.problemMatchers[0].pattern;
  const place = { file: path.resolve('a b/main.asm'), line: 2, column: 7, endColumn: 9 };
  const problem = { severity: 'error', code: 'undefined-symbol', message: 'No "x" [y].', place };
  const match = new RegExp(regexp).exec(formatDiagnostic({ ...problem, calls: [] }));
  const parts = Object.entries(groups).map(([name, group]) => [name, match[group]]);
  expect(Object.fromEntries(parts)).toEqual({
    file: path.join('a b', 'main.asm'),
    line: '2',
    column: '7',
    severity: 'error',
    message: 'No "x" [y].',
    code: 'undefined-symbol',
  });
});
