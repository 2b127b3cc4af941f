import path from 'node:path';
import {
  commands,
  DebugAdapterExecutable,
  type DebugConfiguration,
  debug,
  type ExtensionContext,
  Uri,
  workspace,
} from 'vscode';
import { activeProgram } from './active-program';
import type { LanguageServer } from './language-server';
import { pic18Command } from './pic18-command';

export const DEBUG_TYPE = 'pic18';

export function registerDebugging(context: ExtensionContext, server: LanguageServer): void {
  context.subscriptions.push(
    commands.registerCommand('pic18.activeProgram', () => activeProgram(server)),
    commands.registerCommand('pic18.debug', async () => {
      const configuration = await launchOpenFile(server);
      if (!configuration) return;
      const folder = workspace.getWorkspaceFolder(Uri.file(configuration.program));
      await debug.startDebugging(folder, configuration);
    }),
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      // F5 with no launch.json arrives as an empty configuration.
      resolveDebugConfiguration: (_folder, given) =>
        given.request ? given : launchOpenFile(server, given.noDebug),
    }),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor(session) {
        const { command, args, env } = pic18Command(context, 'dap');
        // Relative paths in launch.json start at the workspace folder.
        const cwd = session.workspaceFolder?.uri.fsPath;
        return new DebugAdapterExecutable(command, args, { env, cwd });
      },
    }),
  );
}

async function launchOpenFile(
  server: LanguageServer,
  noDebug?: boolean,
): Promise<DebugConfiguration | undefined> {
  const program = await activeProgram(server);
  if (!program) return undefined;
  const name = path.basename(program.replace(/[\\/]pic18\.json$/, ''));
  return { type: DEBUG_TYPE, request: 'launch', name, program, speed: 'realtime', noDebug };
}
