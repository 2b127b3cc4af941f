import { setFlagsFromString } from 'node:v8';
import type { BuildOptions } from '../project';
import { serve } from './server';

/** Speaks LSP on standard input and output, until the client leaves. */
export function startLanguageServer(options: BuildOptions): void {
  // A build lives until the next edit. V8 would take it for lasting data and make parts of it in the
  // old generation, from where they keep all the rest alive long after it is dropped.
  setFlagsFromString('--no-allocation-site-pretenuring');
  serve(process.stdin, process.stdout, (status) => process.exit(status), options);
}
