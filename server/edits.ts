/** Changes to source: how a client is given them, and a trial build to show that they are harmless. */
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { Edit } from '../assembler/analysis';
import type { AssembleResult } from '../assembler/types';
import { type Program, pathKey } from '../project';
import type { Context } from './feature';
import { rangeOf } from './places';
import type { Workspace } from './workspace';

export function textEdit({ place, text }: Edit): TextEdit {
  return { range: rangeOf(place), newText: text };
}

/** That of the file's first line. Not every client turns ours into its own. */
export function lineEndOf({ files }: Workspace, path: string): string {
  return /\r\n?|\n/.exec(files.read(path).text)?.[0] ?? '\n';
}

/** With versions if the client takes them, so that it refuses edits to text that has moved on. */
export function workspaceEdit(
  { workspace, client }: Context,
  edits: readonly Edit[],
): WorkspaceEdit {
  const paths = new Set(edits.map(({ place }) => place.file));
  const documentChanges = [...paths].map((path) => {
    const lineEnd = lineEndOf(workspace, path);
    const version = workspace.document(path)?.version ?? null;
    return {
      textDocument: { uri: workspace.uriOf(path), version },
      edits: edits
        .filter(({ place }) => place.file === path)
        .map(({ place, text }) => textEdit({ place, text: text.replaceAll('\n', lineEnd) })),
    };
  });
  if (client.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
  const changes = documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits]);
  return { changes: Object.fromEntries(changes) };
}

/** What would go wrong with a program if the edits were made, to follow "it would". */
export function harmOf(
  workspace: Workspace,
  program: Program,
  edits: readonly Edit[],
): string | undefined {
  if (!program.assembly) return undefined;
  const before = program.assembly;
  const after = workspace.buildWith(program, editedTexts(before, edits)).assembly;
  if (!after) return 'stop the project from loading';
  const known = new Set(errorsOf(before).map(({ key }) => key));
  const added = errorsOf(after).find(({ key }) => !known.has(key));
  if (added) return `cause an error: ${added.message}`;
  const isSame =
    before.image.size === after.image.size &&
    [...before.image].every(([address, byte]) => after.image.get(address) === byte);
  return isSame ? undefined : 'change the assembled program.';
}

function errorsOf({ diagnostics }: AssembleResult): { key: string; message: string }[] {
  return diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ code, place, message }) => ({ key: `${place.file}:${place.line}:${code}`, message }));
}

function editedTexts({ files }: AssembleResult, edits: readonly Edit[]): Map<string, string> {
  const edited = new Map<string, string[]>();
  // From the right, so that each edit leaves the columns of the next as they were.
  for (const { place, text } of edits.toSorted((a, b) => b.place.column - a.place.column)) {
    const lines = edited.get(place.file) ?? files.get(place.file)?.lines.map((line) => line.text);
    if (!lines) continue;
    const line = lines[place.line - 1];
    lines[place.line - 1] =
      line.slice(0, place.column - 1) + text + line.slice(place.endColumn - 1);
    edited.set(place.file, lines);
  }
  return new Map([...edited].map(([path, lines]) => [pathKey(path), lines.join('\n')]));
}
