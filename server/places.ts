/** Between the assembler's places, which count from 1, and LSP's, which count from 0. */
import type { Position, Range } from 'vscode-languageserver';
import type { FileInfo, LineRange, Place } from '../assembler/types';
import { pathKey } from '../project';

export function rangeOf({ line, column, endColumn }: Omit<Place, 'file'>): Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: line - 1, character: endColumn - 1 },
  };
}

export function rangeOfLines(file: FileInfo, { first, last }: LineRange): Range {
  return {
    start: { line: first - 1, character: 0 },
    end: { line: last - 1, character: file.lines[last - 1]?.text.length ?? 0 },
  };
}

/** A cursor at either end of a place touches it. */
export function touches(place: Place, { line, character }: Position): boolean {
  return place.line === line + 1 && place.column <= character + 1 && character < place.endColumn;
}

/** Either end counts. */
export function isWithin(position: Position, { start, end }: Range): boolean {
  const order = (a: Position, b: Position): number => a.line - b.line || a.character - b.character;
  return order(start, position) <= 0 && order(position, end) <= 0;
}

export function contains(outer: Place, inner: Place): boolean {
  return (
    onSameLine(outer, inner) && outer.column <= inner.column && inner.endColumn <= outer.endColumn
  );
}

export function onSameLine(a: Place, b: Place): boolean {
  return a.line === b.line && a.file === b.file;
}

/** Two programs may spell one file differently, where letter case does not matter. */
export function keyOf({ file, line, column }: Place): string {
  return `${pathKey(file)}:${line}:${column}`;
}

/** Keeps the first item of each key. */
export function distinctBy<Item>(items: Iterable<Item>, key: (item: Item) => unknown): Item[] {
  const seen = new Set<unknown>();
  return [...items].filter((item) => seen.size < seen.add(key(item)).size);
}
