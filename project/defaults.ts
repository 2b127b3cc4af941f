import path from 'node:path';
import type { Diagnostic } from '../assembler/types';
import { DEFAULT_CLOCK_HZ } from '../simulator/chip';
import { diagnosticOf } from './diagnostics';
import type { Project } from './types';

/** In any one list of a project file. */
export const MAX_LISTED = 1000;
/** Later ones in the same file are not reported. */
export const MAX_MISTAKES = 50;

/** A project with nothing set, named after `file`. */
export function plainProject(file: string, kind: Project['kind'] = 'files'): Project {
  return {
    kind,
    name: path.parse(file).name,
    path: file,
    folder: path.dirname(file),
    sources: [],
    includes: [],
    defines: {},
    linkerOptions: [],
    clock: DEFAULT_CLOCK_HZ,
    checks: {},
    simulation: {},
    diagnostics: [],
  };
}

/** For a project that is named after its folder. The root of a drive has no name. */
export function nameOfFolder(folder: string): string {
  return path.basename(folder) || 'program';
}

export function brokenProject(project: Project, ...diagnostics: Diagnostic[]): Project {
  return { ...project, diagnostics: [...project.diagnostics, ...diagnostics] };
}

/** What `read` gives, or else the `empty` project with the InputError that stopped it. */
export function orBroken(empty: Project, read: () => Project): Project {
  try {
    return read();
  } catch (error) {
    return brokenProject(empty, diagnosticOf(error));
  }
}
