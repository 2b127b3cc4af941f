/**
 * For `node --require`: makes the command believe that it runs on Windows. Drives and shares are
 * folders of PIC18_DISKS (`C:\a` is `c/a`, and `\\host\share` is `unc/host/share`), in any letter case.
 */
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');

const { readdirSync } = fs;
const DIST = path.resolve(__dirname, '../../dist');

function entryOf(folder, name) {
  try {
    return readdirSync(folder).find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
  } catch {
    return name;
  }
}

function onDisk(file) {
  if (file.startsWith(DIST)) return file;
  const names = path.win32
    .resolve(file)
    .replace(/^\\\\/, 'unc\\')
    .split(/[:\\]+/);
  return names.reduce(
    (folder, name) => path.posix.join(folder, entryOf(folder, name)),
    process.env.PIC18_DISKS,
  );
}

const windowsFs = { ...fs };
for (const name of ['statSync', 'readFileSync', 'readdirSync']) {
  windowsFs[name] = (file, ...rest) => fs[name](onDisk(file), ...rest);
}

const STAND_INS = { fs: windowsFs, path: path.win32 };
const load = Module._load;
Module._load = (name, ...rest) => STAND_INS[name.replace('node:', '')] ?? load(name, ...rest);

// Node opens its streams by the platform, so they are opened first.
void [process.stdin, process.stdout, process.stderr];
Object.defineProperty(process, 'platform', { value: 'win32' });
process.cwd = () => 'C:\\';
