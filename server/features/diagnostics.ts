/** Publishes what the builds of the open documents report, in every file that they read. */
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as Published,
} from 'vscode-languageserver';
import type { Diagnostic, FileInfo, Place } from '../../assembler/types';
import { fitDiagnostic, showsUnnecessary } from '../abilities';
import type { Context, Feature } from '../feature';
import { keyOf, onSameLine, rangeOf, rangeOfLines } from '../places';
import { ANALYSED_NOTIFICATION } from '../protocol';
import type { Workspace } from '../workspace';

/** Long enough for the request that came with an edit, such as completion, to be answered first. */
const DELAY_MS = 10;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export const diagnostics: Feature = {
  capabilities: {},
  register(context) {
    const { connection, workspace } = context;
    let published = new Map<string, string>();
    let timer: NodeJS.Timeout | undefined;

    function publish(): void {
      const current = new Map<string, string>();
      const found = collect(context);
      for (const uri of new Set([...published.keys(), ...found.keys()])) {
        const { diagnostics = [], version } = found.get(uri) ?? {};
        const state = JSON.stringify([diagnostics, version]);
        if (found.has(uri)) current.set(uri, state);
        if (published.get(uri) !== state)
          void connection.sendDiagnostics({ uri, version, diagnostics });
      }
      published = current;
      void connection.sendNotification(ANALYSED_NOTIFICATION);
    }

    workspace.onChange(() => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        try {
          publish();
        } catch (error) {
          connection.console.error(`Could not check the open files: ${error}`);
        }
      }, DELAY_MS);
    });
  },
};

/** By URI. */
function collect({
  workspace,
  settings,
  client,
}: Context): Map<string, { diagnostics: Published[]; version?: number }> {
  const byUri = new Map<string, { diagnostics: Published[]; version?: number }>();
  const listOf = (path: string): Published[] => {
    const uri = workspace.uriOf(path);
    const entry = byUri.get(uri) ?? { diagnostics: [], version: workspace.document(path)?.version };
    byUri.set(uri, entry);
    return entry.diagnostics;
  };

  const dims = showsUnnecessary(client) && settings().dimInactiveBranches !== false;
  for (const { file } of workspace.refresh()) {
    listOf(file.path).push(...(dims ? inactiveLines(file) : []));
  }
  // Programs that share an include, and expansions of one macro, report the same things.
  const seen = new Set<string>();
  for (const diagnostic of workspace.openPrograms().flatMap((program) => program.diagnostics)) {
    for (const place of placesOf(diagnostic)) {
      const key = `${keyOf(place)}:${diagnostic.message}`;
      if (seen.has(key)) continue;
      seen.add(key);
      listOf(place.file).push(fitDiagnostic(toPublished(workspace, diagnostic, place), client));
    }
  }
  return byUri;
}

/** What goes wrong inside a macro is marked at the call too, which may be all that is in view. */
export function placesOf({ place, calls, severity }: Diagnostic): Place[] {
  const call = calls[0]?.place;
  return call && severity !== 'hint' && !onSameLine(call, place) ? [place, call] : [place];
}

function toPublished(workspace: Workspace, diagnostic: Diagnostic, at: Place): Published {
  const { severity, code, message, place, calls, related = [] } = diagnostic;
  const notes = [
    { place, message: 'Here, in the macro' },
    ...calls
      .toReversed()
      .map((call) => ({ place: call.place, message: `In this call of ${call.name}` })),
    ...related,
  ].filter((note) => !onSameLine(note.place, at) || related.includes(note));
  return {
    range: rangeOf(at),
    severity: SEVERITIES[severity],
    source: 'pic18',
    code,
    message,
    tags: /^(unused|unreachable)-/.test(code) ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: notes.map((note) => ({
      location: workspace.locationOf(note.place),
      message: note.message,
    })),
  };
}

function inactiveLines(file: FileInfo): Published[] {
  return file.inactive
    .filter(({ first, last }) => file.lines.slice(first - 1, last).some(({ text }) => text.trim()))
    .map((lines) => ({
      range: rangeOfLines(file, lines),
      severity: DiagnosticSeverity.Hint,
      source: 'pic18',
      code: 'inactive-code',
      message: 'These lines are not assembled.',
      tags: [DiagnosticTag.Unnecessary],
    }));
}
