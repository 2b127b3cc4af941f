import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import type { SymbolKind as Kind } from '../../assembler/types';
import type { Feature } from '../feature';
import { symbolSummary } from '../help/symbol';
import { type Entry, isListed, outlineOf } from '../outline';
import { distinctBy, keyOf, rangeOf, rangeOfLines } from '../places';
import type { Source } from '../source';

const MOST_MATCHES = 1000;

const KINDS: Record<Kind, SymbolKind> = {
  label: SymbolKind.Function,
  variable: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  register: SymbolKind.Variable,
  macro: SymbolKind.Method,
  define: SymbolKind.Constant,
  parameter: SymbolKind.Variable,
};

export const symbols: Feature = {
  capabilities: { documentSymbolProvider: true, workspaceSymbolProvider: true },
  register({ connection, workspace, client }) {
    connection.onDocumentSymbol(({ textDocument }) => {
      const source = workspace.source(textDocument);
      if (!source) return null;
      const all = outlineOf(source).map((entry) => documentSymbol(source, entry));
      if (client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return all;
      return all.map(({ name, kind, range }) => ({
        name,
        kind,
        location: { uri: textDocument.uri, range },
      }));
    });

    connection.onWorkspaceSymbol(({ query }) => {
      const matches = workspace
        .allPrograms()
        .flatMap(({ assembly }) => assembly?.symbols ?? [])
        .filter((symbol) => isListed(symbol) && symbol.definitions.length > 0)
        .filter(({ name }) => hasInOrder(name, query));
      return distinctBy(matches, ({ name, definitions }) => name + keyOf(definitions[0]))
        .slice(0, MOST_MATCHES)
        .map(({ name, kind, definitions }) => ({
          name,
          kind: KINDS[kind],
          location: workspace.locationOf(definitions[0]),
        }));
    });
  },
};

function documentSymbol(source: Source, { symbol, place, lines }: Entry): DocumentSymbol {
  return {
    name: symbol.name,
    detail: symbolSummary(source.assembly, symbol),
    kind: KINDS[symbol.kind],
    range: lines.last > lines.first ? rangeOfLines(source.file, lines) : rangeOf(place),
    selectionRange: rangeOf(place),
  };
}

/** `dly` finds `delay`. */
function hasInOrder(name: string, letters: string): boolean {
  const lower = name.toLowerCase();
  let from = 0;
  return [...letters.toLowerCase()].every((letter) => {
    from = lower.indexOf(letter, from) + 1;
    return from > 0;
  });
}
