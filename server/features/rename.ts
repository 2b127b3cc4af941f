/** A rename is refused unless every program that it touches still builds to the same image. */
import {
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { splitLine } from '../../assembler/split-line';
import type { Place, SymbolInfo, Token } from '../../assembler/types';
import type { Program } from '../../project';
import { harmOf, workspaceEdit } from '../edits';
import type { Feature } from '../feature';
import { occurrencesIn, programsSeeing } from '../occurrences';
import { rangeOf } from '../places';
import { type Source, tokenAt } from '../source';
import { headerSymbols, isOperation } from '../vocabulary';
import type { Workspace } from '../workspace';

export const rename: Feature = {
  capabilities: ({ textDocument }) => ({
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  }),
  register(context) {
    const { connection, workspace } = context;
    connection.onPrepareRename((parameters) => rangeOf(subject(workspace, parameters).token));

    connection.onRenameRequest((parameters) => {
      const { source, symbol } = subject(workspace, parameters);
      const name = parameters.newName.trim();
      if (name === symbol.name) return { changes: {} };
      const programs = programsSeeing(workspace, source, symbol);
      checkName(source, programs, symbol, name);

      const places = occurrencesIn(programs, symbol).map(({ place }) => place);
      if (!places.every((place) => spells(programs, place, symbol.name))) {
        refuse(`${symbol.name} is put together by a macro, so it cannot be renamed safely.`);
      }
      const edits = places.map((place) => ({ place, text: name }));
      for (const program of programs) {
        const harm = harmOf(workspace, program, edits);
        if (harm) refuse(`Renaming ${symbol.name} to ${name} would ${harm}`);
      }
      return workspaceEdit(context, edits);
    });
  },
};

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function subject(
  workspace: Workspace,
  { textDocument, position }: TextDocumentPositionParams,
): { source: Source; token: Token; symbol: SymbolInfo } {
  const source = workspace.source(textDocument);
  const token = source && tokenAt(source, position);
  const symbol = token?.symbol;
  if (symbol?.builtIn) refuse(`${symbol.name} belongs to the device header.`);
  if (!source || !token || !symbol?.definitions.length) {
    refuse('Only a name that the program defines can be renamed.');
  }
  return { source, token, symbol };
}

function checkName(
  { assembly }: Source,
  programs: readonly Program[],
  symbol: SymbolInfo,
  name: string,
): void {
  const [token] = splitLine(name, assembly.dialect).tokens;
  if (token?.kind !== 'name' || token.text !== name || name.startsWith('#')) {
    refuse(`"${name}" is not a valid name.`);
  }
  if (isOperation(name, assembly.dialect)) refuse(`${name} is an instruction or a directive.`);
  if (headerSymbols(assembly).some((each) => each.name === name)) {
    refuse(`${name} is already a name in the device header.`);
  }
  // Two constants of one value would merge without an error. Names inside a macro cannot.
  const isInner = (each: SymbolInfo): boolean => each.local || each.kind === 'parameter';
  const isTaken = programs
    .flatMap((program) => program.assembly?.symbols ?? [])
    .some((other) => other.name === name && other.definitions.length > 0 && !isInner(other));
  if (isTaken && !isInner(symbol)) refuse(`${name} is already defined.`);
}

function spells(programs: readonly Program[], place: Place, name: string): boolean {
  const file = programs.map(({ assembly }) => assembly?.files.get(place.file)).find(Boolean);
  const written = file?.lines[place.line - 1].text.slice(place.column - 1, place.endColumn - 1);
  return written?.toLowerCase() === name.toLowerCase();
}
