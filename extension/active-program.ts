import { window } from 'vscode';
import { activeSource } from './language';
import type { LanguageServer } from './language-server';

/**
 * The INPUT that the open file belongs to, so that an include or a module stands for its whole
 * program. If there is none, tells the user what to do.
 */
export async function activeProgram(server: LanguageServer): Promise<string | undefined> {
  const open = window.activeTextEditor?.document;
  if (open?.isUntitled) {
    void window.showErrorMessage('Save this file first: a program is built from files on disk.');
    return undefined;
  }
  if (open && /(\.(i?hex|ihx)|[\\/]pic18\.json)$/i.test(open.fileName)) return open.fileName;
  const source = activeSource();
  if (!source) {
    void window.showErrorMessage('Open a PIC18 source file, a .hex file or a pic18.json first.');
    return undefined;
  }
  const status = await server.status(source).catch(() => null);
  return status?.program ?? source.fileName;
}
