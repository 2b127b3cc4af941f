/** Figures above the code: what each routine costs, and the rates that register writes set up. */
import type { CodeLens, Command } from 'vscode-languageserver';
import { visiblePlace } from '../../assembler/tokens';
import type { Place } from '../../assembler/types';
import type { Feature } from '../feature';
import { distinctBy, rangeOf } from '../places';
import { routinePlace, type Source } from '../source';

export const lenses: Feature = {
  capabilities: { codeLensProvider: { resolveProvider: true } },
  register({ connection, workspace, settings }) {
    connection.onCodeLens(({ textDocument }) => {
      const source = settings().codeLens === false ? undefined : workspace.source(textDocument);
      const analysis = source?.program.analysis;
      if (!analysis) return [];
      const isHere = ({ file }: Place): boolean => file === source.file.path;
      // Timing a routine is dear, so it waits until its lens comes into view.
      const routines = analysis.routines
        .filter((routine) => isHere(routinePlace(routine)))
        .map((routine) => ({
          range: rangeOf(routinePlace(routine)),
          data: { uri: textDocument.uri, name: routine.name },
        }));
      const rates = analysis
        .rates()
        .filter(({ statement }) => isHere(visiblePlace(statement)))
        .map(({ statement, text }) => ({
          range: rangeOf(visiblePlace(statement)),
          command: caption(source, () => text),
        }));
      return [
        ...routines,
        ...distinctBy(rates, ({ range, command }) => `${range.start.line} ${command.title}`),
      ];
    });

    connection.onCodeLensResolve((lens): CodeLens => {
      const source = lens.data ? workspace.source(lens.data) : undefined;
      const analysis = source?.program.analysis;
      const routine = analysis?.routines.find(
        (each) => each.name === lens.data.name && routinePlace(each).file === source?.file.path,
      );
      // An edit may have taken the routine away since the lens was made.
      if (!source || !analysis || !routine) return { command: { title: '', command: '' }, ...lens };
      return { ...lens, command: caption(source, () => analysis.describe(routine)) };
    });
  },
};

/** With an error, code may be missing. The lens stays, or lines would jump as one types. */
function caption({ assembly }: Source, figures: () => string): Command {
  return { title: assembly.ok ? figures() : 'No figures while there are errors', command: '' };
}
