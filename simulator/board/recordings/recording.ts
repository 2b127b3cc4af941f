/** One signal out of a CSV or VCD file. */
import { MAX_TIME } from '../../core/time';

export const MAX_SAMPLES = 5_000_000;
const MAX_NAMES_SHOWN = 40;
const MAX_QUOTE = 40;

export interface Recording {
  /** In ticks from 0, never falling. There is at least one. */
  readonly times: Float64Array;
  /** Levels or volts; NaN where nothing drives it. */
  readonly values: Float64Array;
  readonly isLogic: boolean;
  /** When the file ends, which may be after this signal's last change. */
  readonly end: number;
}

/** Which signal to take: the one `named`, or else the only one, or else the one called as the pin. */
export interface Wanted {
  readonly named?: string;
  readonly pin: string;
}

export class RecordingError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** Text from a file, fit to be shown. */
export function quote(text: string): string {
  const shown = text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}...` : text;
  return `"${shown.replace(/\p{C}/gu, '?')}"`;
}

/** The index of the wanted signal. Each goes by several names, the fullest first. */
export function chooseSignal(
  signals: readonly (readonly string[])[],
  { named, pin }: Wanted,
  line: number,
): number {
  if (signals.length === 0) throw new RecordingError('there is no signal in this file', line);
  if (signals.length === 1 && named === undefined) return 0;
  const wanted = named ?? pin;
  const matching = (fold: (name: string) => string): number[] =>
    [...signals.keys()].filter((index) => signals[index].map(fold).includes(fold(wanted)));
  const exact = matching((name) => name.normalize('NFKC'));
  const found = exact.length > 0 ? exact : matching((name) => name.toLowerCase());
  if (found.length === 1) return found[0];
  const choices = (found.length > 0 ? found : [...signals.keys()]).map((n) => quote(signals[n][0]));
  const more = choices.length > MAX_NAMES_SHOWN ? ', ...' : '';
  throw new RecordingError(
    `${found.length > 0 ? 'more than one' : 'no'} signal is called ${quote(wanted)}; ` +
      `set "signal" to one of ${choices.slice(0, MAX_NAMES_SHOWN).join(', ')}${more}`,
    line,
  );
}

/** Gathers samples, and holds them to the limits. */
export class Samples {
  count = 0;
  private readonly times: Float64Array;
  private readonly values: Float64Array;
  /** The latest time in the file. */
  private end = 0;

  /** Each sample takes a character of `text` at least. Room that is never written costs no memory. */
  constructor(
    text: string,
    private readonly fail: (message: string) => never,
  ) {
    const room = Math.min(text.length, MAX_SAMPLES);
    this.times = new Float64Array(room);
    this.values = new Float64Array(room);
  }

  moveTo(time: number): void {
    if (time < this.end) this.fail('time goes backwards here');
    if (!(time <= MAX_TIME)) this.fail('this is beyond the limit of 26 days');
    this.end = time;
  }

  /** Of two samples at one time, the later counts. */
  add(value: number): void {
    if (this.count === 0 || this.times[this.count - 1] !== this.end) {
      if (this.count === MAX_SAMPLES) {
        this.fail(`the signal has more than the limit of ${MAX_SAMPLES} samples`);
      }
      this.times[this.count++] = this.end;
    }
    this.values[this.count - 1] = value;
  }

  toRecording(isLogic: boolean): Recording {
    const { times, values, count, end } = this;
    return { times: times.subarray(0, count), values: values.subarray(0, count), end, isLogic };
  }
}
