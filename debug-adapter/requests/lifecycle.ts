/** From `initialize` to `disconnect`. The chip is powered on at `configurationDone`. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import type { BuildOptions } from '../../project';
import { InputRefused } from '../../simulator/input';
import type { Adapter } from '../adapter';
import { Client, clientSchema } from '../client';
import { NO_ARGUMENTS } from '../connection';
import { Session } from '../session';
import { readSettings, type Settings } from '../settings';

const ANY_ARGUMENTS = z.looseObject({});

/** Returns what ends the session. */
export function lifecycle(
  adapter: Adapter,
  capabilities: DebugProtocol.Capabilities,
  exit: () => void,
  defaults: BuildOptions,
): () => void {
  const { connection, state } = adapter;

  const launch = (settings: Settings): void => {
    const session = new Session(settings, adapter.client, adapter.output);
    state.session?.runner.halt();
    state.session = session;
    adapter.launched.emit(session);
  };

  const powerOn = (isExpected: boolean): void => {
    const { engine, settings } = adapter.session;
    const waits = settings.stopOnEntry && !settings.noDebug;
    state.isPowered = true;
    engine.powerOn();
    adapter.move(() => (waits ? engine.enter() : engine.resume()), isExpected);
  };

  const end = (): void => {
    const { session } = state;
    state.hasEnded = true;
    session?.save();
    session?.runner.halt();
    state.session = undefined;
    state.isPowered = false;
  };

  connection.handle('initialize', clientSchema, (traits): DebugProtocol.Capabilities => {
    if (state.client) throw new InputRefused('The adapter is already initialized.');
    state.client = new Client(traits);
    return {
      ...capabilities,
      supportsConfigurationDoneRequest: true,
      supportsRestartRequest: true,
      supportsTerminateRequest: true,
    };
  });

  connection.handle('launch', ANY_ARGUMENTS, (given) => {
    if (state.session) throw new InputRefused('A program is already launched; use "restart".');
    if (!state.client) throw new InputRefused('The first request must be "initialize".');
    try {
      launch(readSettings(given, defaults));
      connection.notify('initialized');
    } catch (error) {
      connection.notify('terminated');
      throw error;
    }
  });

  connection.handle('attach', NO_ARGUMENTS, () => {
    throw new InputRefused('There is nothing to attach to: the request must be "launch".');
  });

  connection.handle('configurationDone', NO_ARGUMENTS, () => {
    if (state.isPowered) throw new InputRefused('The chip is already powered.');
    powerOn(true);
  });

  // If the program no longer builds, the old one carries on.
  connection.handle('restart', z.object({ arguments: ANY_ARGUMENTS.optional() }), (given) => {
    const old = adapter.powered;
    old.save();
    const isWhole = given.arguments?.program ?? given.arguments?.test;
    launch(isWhole ? readSettings(given.arguments, defaults) : old.settings);
    powerOn(false);
  });

  connection.handle('terminate', NO_ARGUMENTS, () => {
    end();
    connection.notify('terminated');
  });

  connection.handle('disconnect', NO_ARGUMENTS, () => {
    end();
    connection.afterResponse(exit);
  });

  return end;
}
