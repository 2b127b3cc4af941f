import { type Location, Range } from 'vscode-languageserver';
import type { Feature } from '../feature';
import { rangeOf, touches } from '../places';
import { tokenAt } from '../source';

export const definition: Feature = {
  capabilities: { definitionProvider: true },
  register({ connection, workspace, client }) {
    connection.onDefinition(({ textDocument, position }) => {
      const source = workspace.source(textDocument);
      if (!source) return null;
      const include = source.file.includes.find(({ place }) => touches(place, position));
      const token = tokenAt(source, position);
      const targets: Location[] | undefined = include?.path
        ? [{ uri: workspace.uriOf(include.path), range: Range.create(0, 0, 0, 0) }]
        : token?.symbol?.definitions.map((place) => workspace.locationOf(place));
      const origin = include?.place ?? token;
      if (!origin || !client.textDocument?.definition?.linkSupport) return targets;
      return targets?.map(({ uri, range }) => ({
        originSelectionRange: rangeOf(origin),
        targetUri: uri,
        targetRange: range,
        targetSelectionRange: range,
      }));
    });
  },
};
