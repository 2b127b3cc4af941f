import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { loadProgram } from '../../project';
import { buildWithGpasm } from '../compare/gpasm';
import { compareImages } from '../compare/images';
import { assembleText } from '../support/assemble';
import { describeWith } from '../support/tools';

const WORKLOADS = path.join(import.meta.dirname, '../workloads');

describeWith(['gputils'], 'gputils gives the same image', () => {
  it.each(readdirSync(WORKLOADS).filter((name) => name.endsWith('.asm')))('for %s', (name) => {
    const { assembly, project } = loadProgram([path.join(WORKLOADS, name)], { alone: true });
    expect(new Map(assembly.image)).toEqual(buildWithGpasm(assembly, project.sources));
  });

  it('for two modules with sections of every kind', () => {
    const modules = {
      'main.asm': ` #include <p18f4431.inc>
 extern work, total
 udata_acs
flags res 2
scratch udata_ovr
temp res 3
boot code 0
 goto main
isr code 8
 retfie FAST
 code
main banksel total
 clrf total + 1
 clrf flags + 1
 lfsr 0, temp
 movlw high table
 call work
 bra main
 res 4
tables code_pack
table db 1
 db 2, 3, 4
`,
      'b.asm': ` global work, total
big udata
total res 0xB0
scratch udata_ovr
other res 5
lib code
work movff other, total
 return
`,
    };
    const result = assembleText(modules['main.asm'], { modules });
    expect(new Map(result.image)).toEqual(
      buildWithGpasm(result, Object.keys(modules), { read: (file) => modules[file] }),
    );
  });
});

it('the comparison allows for the linkers, and for nothing else', () => {
  const verdict = (source, changes) => {
    const result = assembleText(source);
    return compareImages(result, new Map([...result.image, ...changes])).verdict;
  };
  const fixed = ' config OSC = HS\n org 0\n reset';
  const floating = ' org 0\n reset\n goto main\n code\nmain nop';
  expect(
    verdict(fixed, [
      [4, 0],
      [5, 0],
      [0x300003, 0],
    ]),
  ).toBe('same');
  expect(verdict(fixed, [[0, 1]])).toBe('differs');
  expect(verdict(fixed, [[4, 1]])).toBe('differs');
  expect(verdict(fixed, [[0x300001, 0]])).toBe('configuration differs');
  expect(verdict(floating, [[2, 9]])).toBe('same where fixed');
  expect(verdict(floating, [[0, 9]])).toBe('differs');
});
