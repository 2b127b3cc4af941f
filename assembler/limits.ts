/** Far above what real programs use. Past any of them the build stops, and says which it was. */
export const LIMITS = {
  /** Characters in one line. */
  lineLength: 20_000,
  /** Lines in all files together, and lines assembled with macros and loops unrolled. */
  lines: 300_000,
  /** Tokens in all files together, and tokens assembled with all substitutions made. */
  tokens: 1_000_000,
  /** Each expansion's locals count. */
  symbols: 100_000,
  files: 2000,
  includeDepth: 64,
  /** Macro calls, loops, conditionals, #defines or parentheses inside one another. */
  expansionDepth: 200,
  /** Operators in a chain of expressions that wait for later lines or the linker. */
  expressionDepth: 1000,
  /** Of one `while` or `rept`. */
  rounds: 65_536,
  /** Code and data emitted: twice the largest PIC18's flash. */
  bytes: 262_144,
  sections: 5000,
  /** Of a linker script, or of pic-as's -A options. */
  regions: 1000,
  /** The linker tries each gap in each region for each section. */
  placementSteps: 10_000_000,
  /** Each `NAME = SETTING`, in all modules together. */
  settings: 20_000,
  /** Errors beyond those that are listed. */
  unlistedErrors: 10_000,
  /** Later ones are counted but not listed. */
  diagnostics: 1000,
} as const;
