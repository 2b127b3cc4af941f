/** A line of progress on standard error, if that is a terminal. Each replaces the one before. */
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

export function showProgress(text: string): void {
  isShown = process.stderr.isTTY;
  if (isShown) process.stderr.write(ERASE_LINE + text);
}

/** Before anything else is printed. */
export function hideProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}
