/** The open documents, and the programs that they belong to, built when they are asked for. */
import {
  type Connection,
  Emitter,
  type Location,
  type TextDocumentIdentifier,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { Place } from '../assembler/types';
import {
  type BuildOptions,
  buildProject,
  canonicalPath,
  Files,
  type Program,
  type Project,
  pathKey,
  projectsIn,
  projectsOf,
} from '../project';
import { rangeOf } from './places';
import type { Source } from './source';

/** A search of the whole workspace builds no more programs than this. */
const MOST_PROGRAMS = 50;

/** A document that is not a file gets a path with nothing beside it. */
export function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  if (parsed.scheme === 'file') return canonicalPath(parsed.fsPath);
  return canonicalPath(`/unsaved/${encodeURIComponent(uri)}/untitled.asm`);
}

export class Workspace {
  /** By `pathKey`. */
  private readonly open = new Map<string, TextDocument>();
  readonly files = new Files((key) => this.open.get(key)?.getText());
  /** By path, then by the project as JSON. Only what is up to date is kept. */
  private readonly projects = new Map<string, Project[]>();
  private readonly programs = new Map<string, Program>();
  /** The last build of each open document, by path, however old. */
  private readonly lastSources = new Map<string, Source>();
  private readonly changed = new Emitter<void>();
  readonly onChange = this.changed.event;

  constructor(
    connection: Connection,
    private readonly folders: readonly string[],
    private readonly options: BuildOptions,
  ) {
    const documents = new TextDocuments(TextDocument);
    documents.onDidOpen(({ document }) => {
      this.open.set(pathKey(pathOf(document.uri)), document);
      this.invalidateAll();
    });
    documents.onDidChangeContent(({ document }) => this.invalidate(pathOf(document.uri)));
    documents.onDidSave(() => this.invalidateAll());
    documents.onDidClose(({ document }) => {
      this.open.delete(pathKey(pathOf(document.uri)));
      this.lastSources.delete(pathOf(document.uri));
      this.invalidateAll();
    });
    documents.listen(connection);
  }

  invalidateAll(): void {
    this.projects.clear();
    this.programs.clear();
    this.changed.fire();
  }

  private invalidate(path: string): void {
    const key = pathKey(path);
    // An edit can add an include or an import, and so change what belongs to what.
    this.projects.clear();
    for (const [project, { filesRead }] of this.programs) {
      if (filesRead.some((file) => pathKey(file) === key)) this.programs.delete(project);
    }
    this.changed.fire();
  }

  document(path: string): TextDocument | undefined {
    return this.open.get(pathKey(path));
  }

  /** As the client spells it, if the file is open. */
  uriOf(path: string): string {
    return this.document(path)?.uri ?? URI.file(path).toString();
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: rangeOf(place) };
  }

  /** The program that a file is shown as part of. */
  programOf(path: string): Program {
    return this.build(this.projectsOf(path)[0]);
  }

  /** Every program that uses a file: an include may serve several. */
  programsUsing(path: string): Program[] {
    const owners = this.projectsOf(path).map((project) => this.build(project));
    const users = this.openPrograms().filter((program) => sourceIn(program, path));
    return [...new Set([...owners, ...users])];
  }

  openPrograms(): Program[] {
    return [...new Set([...this.open.values()].map(({ uri }) => this.programOf(pathOf(uri))))];
  }

  allPrograms(): Program[] {
    const projects = this.folders.flatMap((uri) => projectsIn(pathOf(uri), this.files));
    const built = projects.slice(0, MOST_PROGRAMS).map((project) => this.build(project));
    return [...new Set([...this.openPrograms(), ...built])];
  }

  source({ uri }: TextDocumentIdentifier): Source | undefined {
    const path = pathOf(uri);
    const source = sourceIn(this.programOf(path), path);
    if (source && this.document(path)) this.lastSources.set(path, source);
    return source;
  }

  /** For what must answer between keystrokes: it may lag the text by the last few. */
  recentSource(document: TextDocumentIdentifier): Source | undefined {
    return this.lastSources.get(pathOf(document.uri)) ?? this.source(document);
  }

  /** Brings every open document's program up to date. */
  refresh(): Source[] {
    return [...this.open.values()].flatMap((document) => this.source(document) ?? []);
  }

  /** A trial build, with other text for the files that `texts` holds by `pathKey`. */
  buildWith({ project }: Program, texts: ReadonlyMap<string, string>): Program {
    const files = new Files((key) => texts.get(key) ?? this.open.get(key)?.getText());
    return buildProject(project, { files });
  }

  private projectsOf(path: string): Project[] {
    const projects = this.projects.get(path) ?? projectsOf(path, this.files);
    this.projects.set(path, projects);
    return projects;
  }

  private build(project: Project): Program {
    const key = JSON.stringify(project);
    const known = this.programs.get(key);
    if (known) return known;
    this.dropLastSources(project);
    const program = buildProject(project, { ...this.options, files: this.files });
    this.programs.set(key, program);
    return program;
  }

  /** Before a build that replaces them, or each garbage collection during it would copy them too. */
  private dropLastSources({ sources }: Project): void {
    for (const [path, { program }] of this.lastSources) {
      if (program.project.sources[0] === sources[0]) this.lastSources.delete(path);
    }
  }
}

export function sourceIn(program: Program, path: string): Source | undefined {
  const { assembly } = program;
  const key = pathKey(path);
  const file = [...(assembly?.files.values() ?? [])].find((each) => pathKey(each.path) === key);
  return assembly && file && { program, assembly, file };
}
