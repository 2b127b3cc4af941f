/** Finds the test files in and under a folder. */
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { InputError, placeIn } from '../diagnostics';
import { Files } from '../files';
import { canonicalPath } from '../paths';
import { isTestFile } from './names';

const MAX_FOLDERS = 20_000;

/** In order of path. Hidden folders and node_modules are left out. Throws an InputError. */
export function testFilesIn(root: string, files = new Files()): string[] {
  const found: string[] = [];
  const start = canonicalPath(root);
  /** By real path, since links may lead round in a circle. */
  const folders = new Map([[realpathSync(start), start]]);
  for (const folder of folders.values()) {
    for (const entry of files.list(folder)) {
      if (isTestFile(entry)) found.push(entry);
      else if (path.basename(entry) !== 'node_modules' && files.isFolder(entry)) {
        const real = realpathSync(entry);
        if (!folders.has(real)) folders.set(real, entry);
      }
      if (folders.size > MAX_FOLDERS) {
        const message = `there are more than ${MAX_FOLDERS} folders to search; name those that have tests`;
        throw new InputError('too-many-folders', message, placeIn(start));
      }
    }
  }
  return found.sort();
}
