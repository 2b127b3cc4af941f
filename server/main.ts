import type { BuildOptions } from '../project';
import { serve } from './server';

/** Speaks LSP on standard input and output, until the client leaves. */
export function startLanguageServer(options: BuildOptions): void {
  const exit = (status: number): void => void process.stdout.write('', () => process.exit(status));
  serve(process.stdin, process.stdout, exit, options);
}
