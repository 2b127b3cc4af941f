/** What the Scope view needs of the editor: a picker, a file dialog and a memory. */
import path from 'node:path';
import {
  type DebugSession,
  type Memento,
  type QuickPickItem,
  QuickPickItemKind,
  Uri,
  window,
} from 'vscode';
import {
  EXPORT_FORMATS,
  SCOPE_CHOICES_REQUEST,
  SCOPE_CLOSE_REQUEST,
  SCOPE_EDGE_REQUEST,
  SCOPE_EXPORT_REQUEST,
  SCOPE_GO_REQUEST,
  SCOPE_REQUEST,
  type TraceChoice,
} from '../../debug-adapter/views/protocol';
import { EXPORT, LOAD_TRACES, PICK_TRACES, SAVE_TRACES } from './messages';
import { relayed, type ViewSpec } from './panel';

export function scopeView(memory: Memento): ViewSpec {
  const keyOf = ({ configuration }: DebugSession): string =>
    `pic18.traces ${configuration.program ?? configuration.test}`;
  return {
    name: 'scope',
    title: 'PIC18 Scope',
    side: 'Below',
    answerers: {
      ...relayed(SCOPE_REQUEST, SCOPE_EDGE_REQUEST, SCOPE_GO_REQUEST),
      [PICK_TRACES]: pickTraces,
      [EXPORT]: exportFile,
      [LOAD_TRACES]: (session) => memory.get(keyOf(session)),
      [SAVE_TRACES]: (session, { traces }: { traces?: string[] }) =>
        memory.update(keyOf(session), traces),
    },
    // It fails only if the session has ended, which frees the recording too.
    leave: (session) => void session.customRequest(SCOPE_CLOSE_REQUEST).then(undefined, () => {}),
  };
}

/** What is typed is offered as well, as an expression. */
async function pickTraces(session: DebugSession): Promise<string[]> {
  const { choices }: { choices: TraceChoice[] } =
    await session.customRequest(SCOPE_CHOICES_REQUEST);
  const items = choices.flatMap(({ group, source, description }, index): QuickPickItem[] => [
    ...(group === choices[index - 1]?.group
      ? []
      : [{ label: group, kind: QuickPickItemKind.Separator }]),
    { label: source, description },
  ]);
  const picker = window.createQuickPick();
  picker.title = 'Add Trace';
  picker.placeholder = 'A variable, pin, register, probe or event, or any expression';
  picker.matchOnDescription = true;
  picker.items = items;
  picker.onDidChangeValue((value) => {
    const label = value.trim();
    const isNew = label !== '' && !items.some((item) => item.label === label);
    picker.items = isNew ? [...items, { label, description: 'as an expression' }] : items;
  });
  picker.show();
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems.map(({ label }) => label));
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve([]);
      picker.dispose();
    });
  });
}

async function exportFile(session: DebugSession, args: { format?: string }): Promise<unknown> {
  const format = EXPORT_FORMATS.find((each) => each === args.format) ?? EXPORT_FORMATS[0];
  const folder = session.workspaceFolder?.uri;
  const file = await window.showSaveDialog({
    defaultUri: folder && Uri.joinPath(folder, `scope.${format}`),
    filters: { [format.toUpperCase()]: [format] },
  });
  if (!file) return undefined;
  await session.customRequest(SCOPE_EXPORT_REQUEST, { ...args, format, path: file.fsPath });
  return path.basename(file.fsPath);
}
