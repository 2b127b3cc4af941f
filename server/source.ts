/** One file as a program's build saw it, and the questions that several features ask of it. */
import type { Position } from 'vscode-languageserver';
import type { Routine } from '../assembler/analysis';
import { visiblePlace } from '../assembler/tokens';
import type {
  AssembleResult,
  FileInfo,
  MacroCall,
  Place,
  Statement,
  Token,
} from '../assembler/types';
import type { Program } from '../project';
import { onSameLine, touches } from './places';

export interface Source {
  readonly program: Program;
  readonly assembly: AssembleResult;
  readonly file: FileInfo;
}

/** Between two tokens, a word wins over punctuation. */
export function tokenAt({ file }: Source, position: Position): Token | undefined {
  const line = file.lines[position.line];
  // LSP takes a column past the end of its line to mean the end.
  const character = Math.min(position.character, line?.text.length ?? 0);
  const touched = line?.tokens.filter((token) => touches(token, { ...position, character }));
  return touched?.find(({ kind }) => kind !== 'operator') ?? touched?.at(-1);
}

/** What a line was assembled to: once, or once for each expansion of the macro that holds it. */
export function statementsOn(assembly: AssembleResult, place: Place): Statement[] {
  return assembly.statements.filter((statement) => onSameLine(statement.place, place));
}

export function macroCallOn({ assembly, file }: Source, line: number): MacroCall | undefined {
  return assembly.expansions.find(({ place }) => place.line === line && place.file === file.path);
}

/** Its label, unless a macro made that: then its first line as the user sees it. */
export function routinePlace({ symbol, entry }: Routine): Place {
  const label = symbol?.definitions[0];
  const isInMacro =
    symbol?.local || (label && entry.calls.length > 0 && onSameLine(label, entry.place));
  return label && !isInMacro ? label : visiblePlace(entry);
}
