import type { BuildOptions } from '../project';
import { serve } from './server';

/** Speaks LSP on standard input and output, until the client leaves. */
export function startLanguageServer(options: BuildOptions): void {
  serve(process.stdin, process.stdout, (status) => process.exit(status), options);
}
