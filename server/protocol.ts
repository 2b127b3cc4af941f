/** What the language server adds to LSP. */

/** Takes `{ textDocument }` and gives the `ProgramStatus` of the program that the document belongs to. */
export const STATUS_REQUEST = 'pic18/status';

/** Takes `{ textDocument, position }` and gives the source that the macro call there becomes. */
export const EXPANSION_REQUEST = 'pic18/expansion';

/** Sent after each round of diagnostics. The `$/` lets other editors ignore it. */
export const ANALYSED_NOTIFICATION = '$/pic18/analysed';

export interface MemoryUse {
  readonly name: string;
  /** In bytes. */
  readonly used: number;
  readonly size: number;
}

export interface ProgramStatus {
  /** The INPUT that builds the program: its project, or its main source file. */
  readonly program: string;
  readonly device?: string;
  readonly memory: readonly MemoryUse[];
  readonly errors: number;
}

/** The `pic18` section of the editor's settings. */
export interface Settings {
  readonly codeLens?: boolean;
  readonly dimInactiveBranches?: boolean;
  readonly inlayHints?: { readonly addresses?: boolean; readonly cycles?: boolean };
}
