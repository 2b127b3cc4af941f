/** A change to one file, or to a setting, can change what is drawn in the others. */
import type { Feature } from '../feature';

/** A pause in typing. */
const DELAY_MS = 500;

export const refresh: Feature = {
  capabilities: {},
  register({ connection, workspace, client }) {
    const drawn = (['semanticTokens', 'codeLens', 'inlayHint'] as const).filter(
      (name) => client.workspace?.[name]?.refreshSupport,
    );
    const ask = (): void => {
      for (const name of drawn) {
        connection.sendRequest(`workspace/${name}/refresh`).catch(() => undefined);
      }
    };
    let timer: NodeJS.Timeout | undefined;
    workspace.onChange(() => {
      clearTimeout(timer);
      timer = setTimeout(ask, DELAY_MS).unref();
    });
  },
};
