/** Building blocks that keep whatever they are given as text. */

export function plain(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~#$]|(?<=www)\.|:(?=\/\/)|@/g, '\\$&');
}

/** One more backtick than the text has in a row. */
function fence(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

export function code(text: string): string {
  const ticks = fence(text, 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

export function block(lines: readonly string[]): string {
  const text = lines.join('\n');
  const ticks = fence(text, 3);
  return `${ticks}pic18-asm\n${text}\n${ticks}`;
}

export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  // Hovers leave no gap between columns, and trim spaces; a blank Braille cell survives.
  const line = (cells: readonly string[]): string => `| ${cells.map(plain).join('\u2800 | ')} |`;
  return [line(heading), `|${':--|'.repeat(heading.length)}`, ...rows.map(line)].join('\n');
}

type Part = string | false | undefined;

export function paragraphs(...parts: Part[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function bullets(...parts: Part[]): string {
  return parts
    .filter(Boolean)
    .map((part) => `- ${part}`)
    .join('\n');
}

/** For a client that shows only plain text. */
export function withoutMarkup(markdown: string): string {
  const markup = /(`+)(?:pic18-asm\n| )?(.*?)[\n ]?\1|\\(.)|^\|(?::--\|)+\n|\*\*|\u2800/gms;
  return markdown.replace(markup, (_all, _fence, source, escaped) => source ?? escaped ?? '');
}
