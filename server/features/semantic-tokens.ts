/** Colours names by what they are. The grammar colours everything else. */
import {
  type ClientCapabilities,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensLegend,
} from 'vscode-languageserver';
import type { SourceLine, SymbolKind } from '../../assembler/types';
import { listed } from '../abilities';
import type { Feature } from '../feature';
import { contains } from '../places';

const TYPE_OF_KIND: Record<SymbolKind, string> = {
  label: 'function',
  variable: 'variable',
  constant: 'enumMember',
  register: 'struct',
  macro: 'macro',
  define: 'macro',
  parameter: 'parameter',
};

const TYPES = [...new Set(Object.values(TYPE_OF_KIND))];
const MODIFIERS = ['declaration', 'defaultLibrary'];

export const semanticTokens: Feature = {
  capabilities: (client) => ({
    semanticTokensProvider: { legend: legendFor(client), full: true, range: true },
  }),
  register({ connection, workspace, client }) {
    const { semanticTokens: requests } = connection.languages;
    const legend = legendFor(client);
    requests.on(({ textDocument }) => encode(workspace.source(textDocument)?.file.lines, legend));
    requests.onRange(({ textDocument, range: { start, end } }) =>
      encode(workspace.source(textDocument)?.file.lines.slice(start.line, end.line + 1), legend),
    );
  },
};

/** Of ours, those that the client supports. */
function legendFor({ textDocument }: ClientCapabilities): SemanticTokensLegend {
  const { tokenTypes = TYPES, tokenModifiers = MODIFIERS } = textDocument?.semanticTokens ?? {};
  return {
    tokenTypes: TYPES.filter((type) => listed(tokenTypes).includes(type)),
    tokenModifiers: MODIFIERS.filter((modifier) => listed(tokenModifiers).includes(modifier)),
  };
}

function encode(
  lines: readonly SourceLine[] | undefined,
  { tokenTypes, tokenModifiers }: SemanticTokensLegend,
): SemanticTokens {
  const [declaration, defaultLibrary] = MODIFIERS.map((name) =>
    tokenModifiers.includes(name) ? 1 << tokenModifiers.indexOf(name) : 0,
  );
  const builder = new SemanticTokensBuilder();
  for (const { tokens, label } of lines ?? []) {
    for (const token of tokens) {
      const { symbol, line, column, endColumn } = token;
      if (!symbol || (!symbol.builtIn && symbol.definitions.length === 0)) continue;
      const type = tokenTypes.indexOf(TYPE_OF_KIND[symbol.kind]);
      const isDeclaration =
        token === label || (!symbol.builtIn && contains(symbol.definitions[0], token));
      const modifiers = (isDeclaration ? declaration : 0) | (symbol.builtIn ? defaultLibrary : 0);
      if (type >= 0) builder.push(line - 1, column - 1, endColumn - column, type, modifiers);
    }
  }
  return builder.build();
}
