/** The language server runs in a thread of its own, since only a new thread can get another heap. */
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';

const HEAP_FLAGS = [
  // Each rebuild leaves megabytes of garbage, which a roomy nursery collects twice as fast.
  '--min-semi-space-size=32',
  '--max-semi-space-size=64',
  // A build lives until the next edit. V8 would take it for lasting data and make parts of it in the
  // old generation, from where they keep all the rest alive long after it is dropped.
  '--no-allocation-site-pretenuring',
];

/** Runs this same command in that thread, and ends with it. */
export function startServerThread(): void {
  for (const flag of HEAP_FLAGS) setFlagsFromString(flag);
  const [, command, ...argv] = process.argv;
  const thread = new Worker(command, { argv, stdin: true });
  process.stdin.pipe(thread.stdin as NodeJS.WritableStream);
  thread.on('exit', (status) => process.stdout.write('', () => process.exit(status)));
}
