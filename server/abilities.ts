/** What a client has declared that it understands. Whatever it leaves out, it does not. */
import { type ClientCapabilities, type Diagnostic, DiagnosticTag } from 'vscode-languageserver';

/** Editors scripted in Lua send an empty list as `{}`. */
export function listed<Item>(declared: readonly Item[] | undefined): readonly Item[] {
  return Array.isArray(declared) ? declared : [];
}

/** Whether the client can fade code out. */
export function showsUnnecessary({ textDocument }: ClientCapabilities): boolean {
  const tags = listed(textDocument?.publishDiagnostics?.tagSupport?.valueSet);
  return tags.includes(DiagnosticTag.Unnecessary);
}

export function fitDiagnostic(diagnostic: Diagnostic, client: ClientCapabilities): Diagnostic {
  const takesRelated = client.textDocument?.publishDiagnostics?.relatedInformation;
  return {
    ...diagnostic,
    tags: showsUnnecessary(client) ? diagnostic.tags : undefined,
    relatedInformation: takesRelated ? diagnostic.relatedInformation : undefined,
  };
}
