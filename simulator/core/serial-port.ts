import type { Unsubscribe } from './signal';

/** A word whose last bit has just gone over a line. */
export interface SerialWord {
  /** The pin function that carried it. */
  readonly line: string;
  readonly label: string;
  /** How long it took: so many ticks, or else so many edges of the port's clock. */
  readonly ticks?: number;
  readonly edges: number;
}

/** What a module that moves words over pins tells the scope. Lines and clock are pin functions. */
export interface SerialPort {
  readonly lines: readonly string[];
  readonly clock: string;
  listen(listener: (word: SerialWord) => void): Unsubscribe[];
}

/** Of the clock, in a byte. */
export const BYTE_EDGES = 16;
