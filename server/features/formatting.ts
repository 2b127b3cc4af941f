/** Lines up labels, operations, operands and comments. It changes nothing but white space. */
import {
  type FormattingOptions,
  LSPErrorCodes,
  Range,
  ResponseError,
  type TextDocumentIdentifier,
  TextEdit,
} from 'vscode-languageserver';
import type { Edit } from '../../assembler/analysis';
import type { FileInfo, LineRange } from '../../assembler/types';
import { harmOf, lineEndOf, textEdit } from '../edits';
import type { Feature } from '../feature';
import { layOut } from '../layout';

export const formatting: Feature = {
  capabilities: { documentFormattingProvider: true, documentRangeFormattingProvider: true },
  register({ connection, workspace }) {
    function format(
      document: TextDocumentIdentifier,
      options: FormattingOptions,
      lines?: LineRange,
    ): TextEdit[] | null {
      const source = workspace.source(document);
      if (!source) return null;
      const edits = editsFor(source.file, options, lines ?? { first: 1, last: Infinity });
      const harm = edits.length > 0 && harmOf(workspace, source.program, edits);
      if (harm) throw new ResponseError(LSPErrorCodes.RequestFailed, `Formatting would ${harm}`);
      if (lines) return edits.map(textEdit);
      return withEnding(
        edits.map(textEdit),
        source.file,
        options,
        lineEndOf(workspace, source.file.path),
      );
    }

    connection.onDocumentFormatting(({ textDocument, options }) => format(textDocument, options));
    connection.onDocumentRangeFormatting(({ textDocument, options, range: { start, end } }) => {
      // A selection of whole lines ends at the start of the next one.
      const last = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
      return format(textDocument, options, { first: start.line + 1, last });
    });
  },
};

function editsFor(file: FileInfo, options: FormattingOptions, { first, last }: LineRange): Edit[] {
  return file.lines.flatMap((line, index) => {
    const number = index + 1;
    // A skipped branch need not be assembly at all.
    const isInactive = file.inactive.some((range) => range.first <= number && number <= range.last);
    if (number < first || number > last || isInactive) return [];
    const trailing = line.text.slice(line.text.trimEnd().length);
    const text = layOut(line, options) + (options.trimTrailingWhitespace === false ? trailing : '');
    const place = { file: file.path, line: number, column: 1, endColumn: line.text.length + 1 };
    return text === line.text ? [] : { place, text };
  });
}

/** Adds the edit that ends the file as the options ask. */
function withEnding(
  edits: TextEdit[],
  { lines }: FileInfo,
  { insertFinalNewline, trimFinalNewlines }: FormattingOptions,
  lineEnd: string,
): TextEdit[] {
  const end = { line: lines.length - 1, character: lines.at(-1)?.text.length ?? 0 };
  const firstBlank = lines.findLastIndex(({ text }) => text.trim() !== '') + 1;
  if (insertFinalNewline && firstBlank > end.line) return [...edits, TextEdit.insert(end, lineEnd)];
  if (!trimFinalNewlines || firstBlank >= end.line) return edits;
  return [
    ...edits.filter(({ range }) => range.start.line < firstBlank),
    TextEdit.del(Range.create({ line: firstBlank, character: 0 }, end)),
  ];
}
