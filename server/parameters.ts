/** What each message must hold for its handler to make sense of it. */
import { URI } from 'vscode-uri';
import * as z from 'zod';
import { validate } from '../project';
import { EXPANSION_REQUEST, STATUS_REQUEST } from './protocol';

function isUri(text: string): boolean {
  try {
    return Boolean(URI.parse(text));
  } catch {
    return false;
  }
}

const text = z.string();
const count = z.int().min(0);
const uri = text.refine(isUri, 'must be a URI');
const position = z.object({ line: count, character: count });
const range = z.object({ start: position, end: position });
const folders = z.array(z.object({ uri }));
const options = z.object({ tabSize: count, insertSpaces: z.boolean() });

const ofDocument = z.object({ textDocument: z.object({ uri }) });
const atPosition = ofDocument.extend({ position });
const inRange = ofDocument.extend({ range });
const ofRoutine = z.object({ item: z.object({ data: z.object({ uri }) }) });

const SHAPES: Readonly<Record<string, z.ZodType>> = {
  initialize: z.object({
    capabilities: z.object({}),
    rootUri: uri.nullish(),
    rootPath: text.nullish(),
    workspaceFolders: folders.nullish(),
  }),
  '$/cancelRequest': z.object({ id: z.union([z.number(), text]) }),
  'workspace/didChangeWatchedFiles': z.object({ changes: z.array(z.object({ uri })) }),
  'workspace/didChangeWorkspaceFolders': z.object({
    event: z.object({ added: folders, removed: folders }),
  }),
  'workspace/symbol': z.object({ query: text }),
  'textDocument/didOpen': z.object({ textDocument: z.object({ uri, text }) }),
  'textDocument/didChange': z.object({
    textDocument: z.object({ uri, version: z.int() }),
    contentChanges: z.array(z.object({ text, range: range.optional() })),
  }),
  'textDocument/didSave': ofDocument,
  'textDocument/didClose': ofDocument,
  'textDocument/codeAction': inRange.extend({
    context: z
      .object({
        diagnostics: z.array(z.object({ range })).nullish(),
        only: z.array(text).nullish(),
      })
      .nullish(),
  }),
  'textDocument/codeLens': ofDocument,
  'textDocument/completion': atPosition,
  'textDocument/definition': atPosition,
  'textDocument/documentHighlight': atPosition,
  'textDocument/documentLink': ofDocument,
  'textDocument/documentSymbol': ofDocument,
  'textDocument/foldingRange': ofDocument,
  'textDocument/formatting': ofDocument.extend({ options }),
  'textDocument/hover': atPosition,
  'textDocument/inlayHint': inRange,
  'textDocument/prepareCallHierarchy': atPosition,
  'textDocument/prepareRename': atPosition,
  'textDocument/rangeFormatting': inRange.extend({ options }),
  'textDocument/references': atPosition,
  'textDocument/rename': atPosition.extend({ newName: text }),
  'textDocument/semanticTokens/full': ofDocument,
  'textDocument/semanticTokens/range': inRange,
  'textDocument/signatureHelp': atPosition,
  'callHierarchy/incomingCalls': ofRoutine,
  'callHierarchy/outgoingCalls': ofRoutine,
  'codeLens/resolve': z.object({ range, data: z.object({ uri }).nullish() }),
  [EXPANSION_REQUEST]: atPosition,
  [STATUS_REQUEST]: ofDocument,
};

/** Undefined if there is nothing wrong with them, or the method is not ours. */
export function mistakeIn(method: string, parameters: unknown): string | undefined {
  if (!Object.hasOwn(SHAPES, method)) return undefined;
  return validate(SHAPES[method], parameters ?? {}).mistakes?.[0].message;
}
