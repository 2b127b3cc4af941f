import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as csv from '../../../simulator/board/recordings/csv';
import { RecordingError } from '../../../simulator/board/recordings/recording';
import * as vcd from '../../../simulator/board/recordings/vcd';

const MS = 4e6;

const withLists = (read) => (text, options) => {
  const { times, values, ...rest } = read(text, options);
  return { times: [...times], values: [...values], ...rest };
};
const readCsv = withLists(csv.readCsv);
const readVcd = withLists(vcd.readVcd);

function faultOf(read, text, options = {}) {
  try {
    read(text, { pin: 'RA0', ...options });
  } catch (error) {
    if (!(error instanceof RecordingError)) throw error;
    return `${error.line}: ${error.message}`;
  }
  return 'no fault';
}

describe('CSV', () => {
  it.each([
    ['plain', '0,0.5\n0.0015,2.25\n'],
    ['headings', 'Time [ms],Volts\n0,0.5\n1.5,2.25'],
    ['semicolons and decimal commas', 'Zeit (s);U\r\n0;0,5\r\n0,0015;2,25\r\n'],
    ['quoted decimal commas', '"t","u"\n"0","0,5"\n"0,0015","2,25"\n'],
    ['tabs', 't_us\tCH1 (mV)\n0\t500\n1500\t2250\n'],
    ['spaces', '  time  u\n  0   0.5\n  1.5e-3   2.25\n'],
    ['a title, a mark and a blank', '\uFEFFBench test, run 2, warm\n\nt,u\n0,0.5\n.0015,2.25\n\n'],
    ['a title that starts with a date', '2024-05-01\nt;u\n0;0.5\n0.0015;2.25\n'],
    ['a title that is a year', '2024\nt,u\n0,0.5\n0.0015,2.25\n'],
    ["Excel's hint", 'sep=;\nt;u\n0;0,5\n0,0015;2,25\n'],
    ['a row of units and trailing commas', 'X,CH1,\nms,Volt,\n0,0.5,\n1.5,2.25,\n'],
    ['the time in a later column', 'u,time_ms\n0.5,0\n2.25,1.5\n'],
    ['full-width digits and a typeset minus', '０,0.5\n1.5e−3,2.25\n'],
    ['numbers as headings', 'x-axis,1\nsecond,Volt\n0,0.5\n0.0015,2.25\n'],
    ['units in the cells', '0s,500mV\n1.5 ms,2.25 V\n'],
    ['times before a trigger', '-1e-3,0.5\n5E-4,2.25\n'],
    ['comments and old Mac line ends', '# made up\r0,0.5\r# half-way\r0.0015,2.25\r'],
    ['the column named as the pin', 't,RB0,ra0\n0,1,0.5\n0.001,0,\n0.0015,1,2.25\n'],
  ])('reads %s', (_, text) => {
    const expected = { times: [0, 1.5 * MS], values: [0.5, 2.25], isLogic: false };
    expect(readCsv(text, { pin: 'RA0' })).toMatchObject(expected);
  });

  it('takes 0 and 1 for levels unless they are said to be volts', () => {
    expect(readCsv('0,0\n1,1\n2,z', { pin: '' })).toMatchObject({
      values: [0, 1, Number.NaN],
      isLogic: true,
    });
    expect(readCsv('t,u [V]\n0,0\n1,1', { pin: '' }).isLogic).toBe(false);
  });

  it('takes a sample rate in place of times, and columns by number', () => {
    const options = { pin: '', sampleRate: 1000, named: 'column 2' };
    expect(readCsv('0,1\n0,0\n', options)).toMatchObject({ times: [0, MS], values: [1, 0] });
  });

  it.each([
    ['', /^1: there are no samples/],
    ['t,u\n0,0,5\n', /^2: .*decimal commas/],
    ['0,1\n0,001,2,5\n', /^2: .*decimal commas/],
    [`0,1\n${'1,'.repeat(60_000)}`, /^2: this row is over the limit of 100000 characters/],
    ['0,0,0,5\n0,1,2,5\n', /^1: 4 columns have no headings.*decimal/],
    ['t;u\n0;1.5\n1,000;2\n', /^3: "1,000" leaves in doubt/],
    ['t;u\n1.000,5;1\n', /^2: "1.000,5" leaves in doubt/],
    ['t,u (mV)\n0,900\n1,"1,500"\n', /^3: "1,500" leaves in doubt/],
    ['t,u\n1,0\n0,1\n', /^3: time goes backwards/],
    ['t,u\nn/a,1\n1,0\n', /^2: "n\/a" is no number/],
    ['t,u\n0,1\n#DIV/0!,0\n', /^3: "#DIV\/0!" is a spreadsheet's error/],
    ['t;u\n#N/A;0\n1;1\n', /^2: .* spreadsheet's error/],
    ['t,u\n0,high\n', /^2: "high" is no level or voltage/],
    ['t,u\n0,1\n1e9,0\n', /^3: .*26 days/],
    ['t,a,b\n0,1,0\n', /no signal is called "RA0"; set "signal" to one of "a", "b"$/],
    ['1\n2\n', /sampleRate/],
    ['text\n'.repeat(200), /^101: the first 100 rows/],
  ])('refuses %j', (text, fault) => {
    expect(faultOf(readCsv, text)).toMatch(fault);
  });
});

const VCD = `$date today $end
$timescale
  10 us
$end
$scope module top $end
$var wire 1 ! RA0 $end
$var wire 8 # bus [7:0] $end
$var real 64 r level $end
$scope module inner $end $var wire 1 $ tx $end $upscope $end
$var wire 1 % tx $end
$upscope $end
$enddefinitions $end
$dumpvars x! b0 # r0.5 r 1$ $end
#100 1! b101 # $comment 0! $end
#150 b0 ! r2.25 r
#400
`;

describe('VCD', () => {
  it('reads a wire, a real and a signal by its scope', () => {
    expect(readVcd(VCD, { pin: 'RA0' })).toEqual({
      times: [0, MS, 1.5 * MS],
      values: [Number.NaN, 1, 0],
      end: 4 * MS,
      isLogic: true,
    });
    const real = readVcd(VCD, { pin: '', named: 'level' });
    expect(real).toMatchObject({ values: [0.5, 2.25], isLogic: false });
    expect(readVcd(VCD, { pin: '', named: 'top.inner.tx' }).values).toEqual([1]);
  });

  it.each([
    [VCD, 'tx', /more than one signal is called "tx".*"top.inner.tx", "top.tx"$/],
    [VCD, 'bus[7:0]', /has 8 bits/],
    [VCD, 'top.tx', /never given a value/],
    [VCD.replace('#150', '#50'), 'RA0', /^15: time goes backwards/],
    [VCD.replace('10 us', '10 days'), 'RA0', /^4: "10days" is no timescale/],
    [VCD.replace('$timescale', '$comment'), 'RA0', /no \$timescale/],
    [VCD.slice(0, 70), 'RA0', /has no \$end/],
    [`${VCD}#1e3`, 'RA0', /^17: "#1e3" is no time/],
    [`${VCD}$comment no$end $ending\n`, 'RA0', /^17: this section has no \$end/],
    [`${VCD}what`, 'RA0', /^17: "what" is neither/],
  ])('refuses fault %#', (text, named, fault) => {
    expect(faultOf(readVcd, text, { named })).toMatch(fault);
  });
});

it.each([
  ['CSV', readCsv, 'Title\nt [ms];RA0;b\n0;0,5;1\n1,5;"2,25";0\n3;z;1\n'],
  ['VCD', readVcd, VCD],
])('gives a sound recording or a fault with a line for damaged %s', (_, read, whole) => {
  const scrap = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom('\n', '"', '$end', '1e999'));
  const edits = fc.array(fc.tuple(fc.nat(whole.length), fc.nat(6), scrap), { maxLength: 4 });
  const property = fc.property(edits, (changes) => {
    let text = whole;
    for (const [at, cut, put] of changes) text = text.slice(0, at) + put + text.slice(at + cut);
    const fault = faultOf(read, text);
    if (fault !== 'no fault') return /^[1-9]\d*: \S/.test(fault);
    const { times, values } = read(text, { pin: 'RA0' });
    const rises = times.every((time, n) => Number.isInteger(time) && time > (times[n - 1] ?? -1));
    return rises && times.length > 0 && values.length === times.length;
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
