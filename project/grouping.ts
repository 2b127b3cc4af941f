/** Which of the sources in a folder make a program together, when no project file says. */
import type { Files } from './files';
import { type Outline, outlineOf } from './outline';
import { isSource, pathKey } from './paths';

const MAX_SOURCES = 500;

/** A module with those that it needs. A program has one reset vector, so two entries never meet. */
function withProviders(start: Outline, providers: ReadonlyMap<string, Outline[]>): Outline[] {
  const group = new Set([start]);
  let hasEntry = start.isEntry;
  for (const module of group) {
    for (const name of module.needs) {
      const all = providers.get(name) ?? [];
      const possible = all.filter((other) => !(other.isEntry && hasEntry));
      if (possible.length !== 1 || all.some((other) => group.has(other))) continue;
      group.add(possible[0]);
      hasEntry ||= possible[0].isEntry;
    }
  }
  return [...group];
}

/** The programs in a folder, each as its modules with the entry first. */
export function groupSources(
  folder: string,
  includes: readonly string[],
  files: Files,
): Outline[][] {
  const sources = files
    .list(folder)
    .filter((file) => isSource(file) && files.isFile(file))
    .slice(0, MAX_SOURCES)
    .map((file) => outlineOf(file, [...includes, folder], files));
  const included = new Set(
    sources.flatMap((source) => source.files.slice(1).map((file) => pathKey(file))),
  );
  const modules = sources.filter(
    (source) => source.isWhole || !included.has(pathKey(source.files[0])),
  );

  const providers = new Map<string, Outline[]>();
  for (const module of modules) {
    for (const name of module.provides)
      providers.set(name, [...(providers.get(name) ?? []), module]);
  }

  // A module that needs something of an entry, an interrupt handler say, belongs to that entry.
  const byRoot = new Map<Outline, Set<Outline>>();
  for (const module of modules) {
    const group = withProviders(module, providers);
    const root = group.find((member) => member.isEntry) ?? module;
    byRoot.set(root, new Set([root, ...(byRoot.get(root) ?? []), ...group]));
  }

  const groups = [...byRoot.values()].sort((a, b) => b.size - a.size);
  const isCovered = (group: Set<Outline>, index: number): boolean =>
    groups.slice(0, index).some((larger) => [...group].every((member) => larger.has(member)));
  return groups
    .filter((group, index) => !isCovered(group, index))
    .map((group) => [...group])
    .sort((a, b) => modules.indexOf(a[0]) - modules.indexOf(b[0]));
}
