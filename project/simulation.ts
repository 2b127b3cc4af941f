import type { Place } from '../assembler/types';
import { BoardError } from '../simulator/board/board';
import { referencesIn } from '../simulator/board/schema';
import { Simulation, type SimulationOptions } from '../simulator/simulation';
import { InputError, placeIn } from './diagnostics';
import { loadEeprom } from './eeprom';
import { Files } from './files';
import { chipOptions } from './runnable';
import type { Program, Project } from './types';

const MAX_RECORDING_MEGABYTES = 64;

function boardFile(project: Project, name: string, files: Files): string {
  const place = (): Place => project.placeOf?.(['board']) ?? placeIn(project.path);
  return files.resolve(project.folder, name, place);
}

/** What a run reads beside the program: the saved EEPROM, and the files that the board names. */
export function filesOfRun({ project }: Program): string[] {
  const files = new Files();
  const named = referencesIn(project.board).flatMap(([{ refersTo, name }]) =>
    refersTo === 'file' ? [boardFile(project, name, files)] : [],
  );
  return project.eepromFile ? [project.eepromFile, ...named] : named;
}

/**
 * A program that has built, on its board and in power-on reset. `options` outrank the project.
 * Throws an InputError, or InputRefused for one of the `drives`.
 */
export function startSimulation(program: Program, options: SimulationOptions = {}): Simulation {
  const { project, device } = program;
  if (!device) throw new Error('Only a program that has built can be run.');
  const files = new Files();
  const pathOf = (name: string): string => boardFile(project, name, files);
  const readFile = (name: string): string | undefined =>
    files.isFile(pathOf(name))
      ? files.read(pathOf(name), { maxMegabytes: MAX_RECORDING_MEGABYTES }).text
      : undefined;
  try {
    const usual = { ...chipOptions(project), board: project.board, readFile };
    return new Simulation(device, loadEeprom(program), { ...usual, ...options });
  } catch (error) {
    if (!(error instanceof BoardError)) throw error;
    const { message, path, inside } = error;
    if (inside) {
      throw new InputError('invalid-recording', message, placeIn(pathOf(inside.file), inside.line));
    }
    const place = project.placeOf?.(['board', ...path]) ?? placeIn(project.path);
    throw new InputError('invalid-project', message, place);
  }
}
