import type { BuildOptions } from '../project';
import { serve } from './server';

/** Speaks LSP on standard input and output, until the client leaves. */
export function startLanguageServer(options: BuildOptions): void {
  let isShutDown = false;
  const leave = (): never => process.exit(isShutDown ? 0 : 1);
  serve(process.stdin, process.stdout, options).onShutdown(() => {
    isShutDown = true;
  });
  process.stdin.on('end', leave);
  process.stdout.on('error', leave);
}
