import {
  commands,
  type ExtensionContext,
  FileType,
  type QuickPickItem,
  Uri,
  window,
  workspace,
} from 'vscode';
import { SOURCE_EXTENSION } from './evidence';

interface Example extends QuickPickItem {
  readonly folder: Uri;
  /** The source to show first. */
  readonly main: string;
}

/** Remembers, across the reload that opening a folder causes, which file to show. */
const FIRST_FILE = 'firstFile';

export function registerNewProject(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand('pic18.newProject', () => newProject(context)),
  );
  void showFirstFile(context);
}

async function newProject(context: ExtensionContext): Promise<void> {
  const title = 'New PIC18 Project';
  const example = await window.showQuickPick(examples(context), {
    title,
    placeHolder: 'Choose an example to start from',
    matchOnDetail: true,
  });
  if (!example) return;
  const [parent] =
    (await window.showOpenDialog({
      title: 'Where should the project go?',
      openLabel: 'Create Here',
      canSelectFiles: false,
      canSelectFolders: true,
      defaultUri: workspace.workspaceFolders?.[0]?.uri,
    })) ?? [];
  if (!parent) return;
  const name = await window.showInputBox({
    title,
    prompt: "The project's folder",
    value: example.label,
    validateInput: (text) => objection(parent, text.trim()),
  });
  if (!name) return;

  const folder = Uri.joinPath(parent, name.trim());
  const main = Uri.joinPath(folder, example.main);
  await workspace.fs.copy(example.folder, folder, { overwrite: false });
  if (workspace.getWorkspaceFolder(folder)) {
    await window.showTextDocument(main);
    return;
  }
  await context.globalState.update(FIRST_FILE, main.toString());
  const forceNewWindow = workspace.workspaceFolders !== undefined;
  await commands.executeCommand('vscode.openFolder', folder, { forceNewWindow });
}

async function showFirstFile({ globalState }: ExtensionContext): Promise<void> {
  const file = globalState.get<string>(FIRST_FILE);
  if (!file || !workspace.getWorkspaceFolder(Uri.parse(file))) return;
  await globalState.update(FIRST_FILE, undefined);
  await window.showTextDocument(Uri.parse(file));
}

async function objection(parent: Uri, name: string): Promise<string | undefined> {
  if (/^\.*$|[\\/:*?"<>|]/.test(name)) return 'Give a name without \\ / : * ? " < > or |.';
  const entries = await workspace.fs.readDirectory(parent);
  const taken = entries.some(([entry]) => entry.toLowerCase() === name.toLowerCase());
  return taken ? `${name} already exists there.` : undefined;
}

async function examples({ extensionUri }: ExtensionContext): Promise<Example[]> {
  const root = Uri.joinPath(extensionUri, 'examples');
  const entries = await workspace.fs.readDirectory(root);
  const names = entries.filter(([, type]) => type === FileType.Directory).map(([name]) => name);
  const found = await Promise.all(
    names.sort().map((name) => example(Uri.joinPath(root, name), name)),
  );
  return found.flatMap((each) => each ?? []);
}

/** An example describes itself in the first line of its main source. */
async function example(folder: Uri, name: string): Promise<Example | undefined> {
  const files = (await workspace.fs.readDirectory(folder)).map(([file]) => file);
  const sources = files.filter((file) => SOURCE_EXTENSION.test(file) && !file.endsWith('.inc'));
  const main = sources.find((file) => [name, 'main'].includes(file.split('.')[0])) ?? sources[0];
  if (!main) return undefined;
  const text = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(folder, main)));
  return { label: name, detail: /^(?:;|\/\/)\s*(.*)/.exec(text)?.[1], folder, main };
}
