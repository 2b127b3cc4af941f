import assert from 'node:assert/strict';
import {
  commands,
  DiagnosticSeverity,
  extensions,
  languages,
  Position,
  tasks,
  WorkspaceEdit,
  window,
  workspace,
} from 'vscode';
import { fileUri, open, test, until } from './support';

const errorsIn = (uri) =>
  languages.getDiagnostics(uri).filter(({ severity }) => severity === DiagnosticSeverity.Error);

test('every command in the manifest is registered', async () => {
  await open('blink/blink.asm');
  const { contributes } = extensions.getExtension('pic18-workbench.pic18-workbench').packageJSON;
  const registered = await commands.getCommands();
  const missing = contributes.commands.filter(({ command }) => !registered.includes(command));
  assert.deepEqual(missing, []);
});

test('a mistake is marked as it is typed, and a register has a hover', async () => {
  const { uri } = await open('blink/blink.asm');
  const edit = new WorkspaceEdit();
  edit.insert(uri, new Position(0, 0), '  clrf T0CON\n  bra nowhere\n');
  await workspace.applyEdit(edit);
  const error = await until('an error', () => errorsIn(uri)[0]);
  assert.equal(error.range.start.line, 1);
  const [hover] = await commands.executeCommand(
    'vscode.executeHoverProvider',
    uri,
    new Position(0, 9),
  );
  assert.match(hover.contents[0].value, /TMR0ON/);
  await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
});

test("a build task puts a closed file's errors in the Problems pane", async () => {
  const source = fileUri('broken/main.asm');
  await workspace.fs.writeFile(source, Buffer.from('  list p=18f4431\n  bra nowhere\n  end\n'));
  await workspace.fs.writeFile(fileUri('broken/pic18.json'), Buffer.from('{}'));
  const task = await until('the task', async () =>
    (await tasks.fetchTasks({ type: 'pic18' })).find(
      ({ name }) => name === 'build broken/pic18.json',
    ),
  );
  // "Go to Next Problem" needs an editor to start from.
  await open('blink/blink.asm');
  await tasks.executeTask(task);
  // Older builds hide from extensions a task's problems that share an owner with their own.
  const { selection } = await until('the error', async () => {
    await commands.executeCommand('editor.action.marker.nextInFiles');
    const editor = window.activeTextEditor;
    return editor?.document.uri.path === source.path && editor;
  });
  assert.deepEqual([selection.start.line, selection.start.character], [1, 6]);
});
