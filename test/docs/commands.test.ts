/** Every command in a shell block is run, and every one in the text is held against --help. */
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import manifest from '../../package.json';
import { build } from '../../scripts/build.mjs';
import { set } from '../support/rig';
import { tempFolder } from '../support/temp-folder';
import { describeWith } from '../support/tools';
import { blocksOf, PAGES, read, spansOf } from './pages';

/** Sends "A" at 9600 baud, and makes one conversion. */
const MAIN = `  #include <p18f4431.inc>
  radix dec
  config OSC = HS, WDTEN = OFF, LVP = OFF
${set({ SPBRG: 64, TXSTA: 0x24, RCSTA: 0x80, TXREG: 0x41, ADCON0: 1 })}
  bsf ADCON0, GO
  bra $
  end
`;

const WRITES = ['-o', '--vcd', '--junit', '--coverage', '>'];
const OPTION = /(?<![\w-])--?[A-Za-z][\w-]*/g;

/** Returns what it prints. It must succeed, and write the files that it names. */
function run(at, line) {
  const [command, file] = line.split(' > ');
  const [name, ...words] = command.split(/ +/);
  const [program, ...first] =
    name === 'pic18' ? [process.execPath, path.resolve('dist/cli.js')] : [name];
  const result = spawnSync(program, [...first, ...words], { cwd: at(), encoding: 'utf8' });
  expect(result.status, `${line}\n${result.stderr}`).toBe(0);
  if (file) writeFileSync(at(file), result.stdout);
  const written = line.split(/ +/).filter((_, index, all) => WRITES.includes(all[index - 1]));
  for (const each of written) expect(statSync(at(each)).size, each).toBeGreaterThan(0);
  return result.stdout;
}

/** Those of its shell blocks and of its build tasks. */
function commandsOf(page) {
  return blocksOf(page).flatMap(({ language, text }) => {
    if (language === 'sh') return text.replace(/ *#.*/g, '').split('\n').filter(Boolean);
    const task = text.includes('"problemMatcher"') && JSON.parse(text);
    return task ? ['pic18', 'build', ...task.args, '--', task.program].join(' ') : [];
  });
}

const isNpm = (line) => /^(\w+=\S+ )*np[mx] /.test(line);

/** What a page says of its commands, beyond that they succeed. `printed` finds one by its words. */
const CLAIMS = {
  'docs/cli.md'(at) {
    expect(readdirSync(at('out'))).toEqual(['blink.asm', 'blink.hex', 'blink.lst', 'blink.map']);
    run(at, 'pic18 build out/blink.asm -o again.hex');
    expect(readFileSync(at('again.hex'), 'utf8')).toBe(readFileSync(at('out/blink.hex'), 'utf8'));
  },
  'docs/running.md'(_, printed) {
    expect(printed('--vcd')).toBe('A');
    expect(JSON.parse(printed('--json')).stop).toEqual({ reason: 'event', event: 'adc.done' });
    expect(printed('sigrok-cli')).toContain('uart-1: 41');
  },
};

beforeAll(build);

for (const page of PAGES) {
  const lines = commandsOf(page).filter((line) => !isNpm(line));
  const tools = [...new Set(lines.map((line) => line.split(' ')[0]))].filter(
    (name) => name !== 'pic18',
  );
  if (lines.length === 0) continue;
  describeWith(tools, page, () => {
    it('has commands that work, one after another', () => {
      const at = tempFolder({ 'main.asm': MAIN });
      cpSync('examples', at('examples'), { recursive: true });
      if (read(page).includes('firmware.hex'))
        run(at, 'pic18 build main.asm -p 18F2431 -o firmware.hex');
      const outputs = lines.map((line) => run(at, line));
      CLAIMS[page]?.(at, (words) => outputs[lines.findIndex((line) => line.includes(words))]);
    });
  });
}

it('names only the commands and options of pic18 that there are, and all of them', () => {
  const at = tempFolder();
  const names = [
    ...run(at, 'pic18 --help')
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ];
  const options = Object.fromEntries(
    names.map(([, name]) => [name, run(at, `pic18 ${name} --help`).match(OPTION)]),
  );
  const all = new Set(Object.values(options).flat());
  const spans = PAGES.flatMap(spansOf);
  for (const span of spans.filter((each) => each.startsWith('pic18 '))) {
    const [, name] = span.split(' ');
    const known = /^[a-z]/.test(name) ? options[name] : ['--help', '--version'];
    expect(known, span).toEqual(expect.arrayContaining(span.match(OPTION) ?? []));
  }
  const described = ['cli', 'running', 'testing', 'editor']
    .flatMap((name) => spansOf(`docs/${name}.md`))
    .filter((span) => /^(-|pic18 )/.test(span))
    .flatMap((span) => span.match(OPTION) ?? []);
  expect([...new Set([...described, '-h'])].sort()).toEqual([...all].sort());
});

/** These build and test the project itself, so they cannot be run from inside it. */
it.each(PAGES.flatMap((page) => [...commandsOf(page), ...spansOf(page)]).filter(isNpm))(
  '%s names a script, variables and tests that there are',
  (line) => {
    const [, variables, tool, verb, rest] = /^((?:\w+=\S+ )*)(np[mx]) (\S+) ?(.*)/.exec(line);
    const words = rest.split(' ');
    const script = verb === 'run' ? words[0] : verb;
    const known = tool === 'npx' ? manifest.devDependencies : manifest.scripts;
    expect([...Object.keys(known), 'pack', 'install', 'ci']).toContain(script);

    const files = ['test', 'scripts'].flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) =>
        path.join(folder, name).replaceAll('\\', '/'),
      ),
    );
    const code = files.filter((file) => /\.(ts|mjs)$/.test(file));
    for (const name of variables.match(/\w+(?==)/g) ?? []) {
      expect(
        code.some((file) => read(file).includes(`env.${name}`)),
        name,
      ).toBe(true);
    }
    const filters = /^(vi)?test$/.test(script)
      ? words.filter((word) => /^(?!run$)\w/.test(word))
      : [];
    for (const word of filters)
      expect(
        code.some((file) => file.includes(word)),
        word,
      ).toBe(true);
  },
);
