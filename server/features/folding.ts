import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver';
import type { FileInfo, LineRange } from '../../assembler/types';
import type { Feature } from '../feature';
import { outlineOf } from '../outline';

export const folding: Feature = {
  capabilities: { foldingRangeProvider: true },
  register({ connection, workspace, client }) {
    const limit = client.textDocument?.foldingRange?.rangeLimit ?? Infinity;
    connection.onFoldingRanges(({ textDocument }) => {
      const source = workspace.source(textDocument);
      if (!source) return null;
      const labelled = outlineOf(source).filter(({ symbol }) => symbol.kind === 'label');
      const all = [
        ...folds(source.file.blocks),
        ...folds(labelled.map(({ lines }) => lines)),
        ...folds(commentRuns(source.file), FoldingRangeKind.Comment),
      ];
      // Past the client's limit, the shortest go.
      return all
        .sort((a, b) => b.endLine - b.startLine - (a.endLine - a.startLine))
        .slice(0, limit)
        .sort((a, b) => a.startLine - b.startLine);
    });
  },
};

function folds(ranges: readonly LineRange[], kind?: FoldingRangeKind): FoldingRange[] {
  return ranges
    .filter(({ first, last }) => last > first)
    .map(({ first, last }) => ({ startLine: first - 1, endLine: last - 1, kind }));
}

function commentRuns({ lines }: FileInfo): LineRange[] {
  const runs: { first: number; last: number }[] = [];
  for (const [index, { tokens, comments }] of lines.entries()) {
    if (tokens.length > 0 || comments.length === 0) continue;
    const run = runs.at(-1);
    if (run?.last === index) run.last++;
    else runs.push({ first: index + 1, last: index + 1 });
  }
  return runs;
}
