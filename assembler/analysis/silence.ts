/** The comment `; pic18-ignore CODE...`, which silences checks on its line. */
import { visiblePlace } from '../tokens';
import type { AssembleResult, Diagnostic, Place, SourceLine } from '../types';
import { insertAt, lineAt } from './edits';
import type { Fix } from './types';

const MARK = 'pic18-ignore';

/** A word after the mark: a code, or part of a remark that follows the codes. */
interface Ignored {
  readonly code: string;
  readonly place: Place;
  readonly isFirst: boolean;
}

function hasMark({ text, comments }: SourceLine): boolean {
  return comments.length > 0 && text.includes(MARK);
}

function* ignoredOn({ text, comments }: SourceLine): Generator<Ignored> {
  for (const comment of comments) {
    const words = [...text.slice(comment.column - 1, comment.endColumn - 1).matchAll(/\w[\w-]*/g)];
    let isMarked = false;
    for (const [n, { 0: code, index }] of words.entries()) {
      const column = comment.column + index;
      const place = { ...comment, column, endColumn: column + code.length };
      if (code === MARK) isMarked = true;
      else if (isMarked) yield { code, place, isFirst: words[n - 1][0] === MARK };
    }
  }
}

/** What all the comments of a program ask to ignore. */
export function* ignoredCodes({ files }: AssembleResult): Generator<Ignored> {
  for (const { lines } of files.values()) {
    for (const line of lines.filter(hasMark)) yield* ignoredOn(line);
  }
}

function silences(assembly: AssembleResult, place: Place, code: string): boolean {
  const source = lineAt(assembly, place);
  return (
    source !== undefined &&
    hasMark(source) &&
    [...ignoredOn(source)].some((each) => each.code === code)
  );
}

/** In a macro, the comment may stand in its body or on any call that led there. */
export function isSilenced(assembly: AssembleResult, diagnostic: Diagnostic): boolean {
  const { severity, code, place, calls } = diagnostic;
  if (severity === 'error') return false;
  const places = [place, ...calls.map((call) => call.place)];
  return places.some((each) => silences(assembly, each, code));
}

/** Undefined for an error, and where there is no source line that can take a comment. */
export function silencingFix(assembly: AssembleResult, diagnostic: Diagnostic): Fix | undefined {
  const place = visiblePlace(diagnostic);
  const text = lineAt(assembly, place)?.text.trimEnd();
  if (text === undefined || text.endsWith('\\') || diagnostic.severity === 'error')
    return undefined;
  // The C preprocessor would take a `;` for part of its line.
  const start = assembly.dialect === 'pic-as' && text.trimStart().startsWith('#') ? '//' : ';';
  return {
    title: `Silence ${diagnostic.code} on this line`,
    edits: [insertAt(place, text.length + 1, ` ${start} ${MARK} ${diagnostic.code}`)],
  };
}
