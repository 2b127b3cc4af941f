/** What VS Code's own editors and menus send to the adapter. */
import { expect, it } from 'vitest';
import { vscode } from '../window.mjs';

const SOURCE = `        processor 18F4431
        #include <p18f4431.inc>
        config  OSC = HS, WDTEN = OFF, LVP = OFF
count   equ     0
        clrf    count
again:  incf    count, f
        nop
        bra     again
        end
`;

/** MOVLW 0x2A, then a BRA to itself. */
const HEX = ':040000002A0EFFD7EE\n:00000001FF\n';

const patiently = { timeout: 30_000 };
const inConsole = (hasText) => vscode.page.locator('.repl .monaco-list-row', { hasText });

async function stoppedAt(line) {
  const position = vscode.page.locator('.debug-call-stack .line-number').first();
  await expect.poll(() => position.innerText(), patiently).toBe(`${line}:1`);
}

async function addAt(line, command, text) {
  const widget = vscode.page.locator('.breakpoint-widget');
  await vscode.goToLine(line);
  await vscode.command(command);
  await widget.locator('.monaco-editor.focused').waitFor();
  await vscode.page.keyboard.insertText(text);
  await vscode.page.keyboard.press('Enter');
  await widget.waitFor({ state: 'detached' });
}

it('prints at a log point, and stops on a condition', async () => {
  vscode.write('counting/counting.asm', SOURCE);
  await vscode.open('counting/counting.asm');
  await addAt(7, 'Debug: Add Logpoint', 'count is {count}');
  await addAt(8, 'Debug: Add Conditional Breakpoint', 'count == 3');
  await vscode.page.keyboard.press('F5');
  await vscode.editor.locator('.debug-top-stack-frame-line').waitFor();
  await vscode.command('View: Show Run and Debug');
  await stoppedAt(8);
  await vscode.command('Debug Console: Focus on Debug Console View');
  await expect
    .poll(() => inConsole('count is').locator('.value').allInnerTexts(), patiently)
    .toEqual(['count is 1\n', 'count is 2\n', 'count is 3\n']);
  await vscode.screenshot('debug-log-point');
});

it('jumps to the cursor, and runs nothing on the way', async () => {
  await vscode.click('incf count', 'incf');
  await vscode.command('Debug: Jump to Cursor');
  await stoppedAt(6);
  await vscode.page.keyboard.press('F10');
  await stoppedAt(7);
  await vscode.line('count = 0x04 (4)').waitFor();
  await vscode.page.keyboard.press('Shift+F5');
  await vscode.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
});

it('runs a bare HEX file, and shows where it pauses', async () => {
  const { page } = vscode;
  vscode.write('bare/bare.hex', HEX);
  await vscode.open('bare/bare.hex', '');
  await vscode.command('PIC18: Debug This Program');
  await inConsole('device-assumed').waitFor();
  // Pause does nothing until VS Code has asked for the threads.
  await vscode.retry(async () => {
    await page.keyboard.press('F6');
    await page.locator('.debug-call-stack .line-number').first().waitFor({ timeout: 5000 });
  });
  await stoppedAt(2);
  await vscode.line('0x0000 movlw 0x2A').waitFor();
  await vscode.screenshot('debug-hex');
});
