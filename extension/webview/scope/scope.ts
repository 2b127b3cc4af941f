/** The scope's state, and what can be done to it. */
import {
  type Frame,
  type FrameRequest,
  MAX_COLUMNS,
  MAX_TRACES,
  SCOPE_EDGE_REQUEST,
  SCOPE_GO_REQUEST,
  SCOPE_REQUEST,
} from '../../../debug-adapter/views/protocol';
import { EXPORT, LOAD_TRACES, PICK_TRACES, SAVE_TRACES } from '../../views/messages';
import { clamp, div, element, setText } from '../shared/dom';
import { ask, type Picture, Refresher } from '../shared/host';
import { moment } from '../shared/numbers';
import { LaneView } from './lane';
import { Overlay } from './overlay';
import { Ruler } from './ruler';
import { Viewport } from './viewport';

const COLUMN_PIXELS = 2;
const PATIENCE_MS = 60;
const COVERAGE: Record<Frame['coverage'], string> = {
  whole: 'Click to go to a moment. Scroll to zoom, drag to pan, Shift+drag to measure.',
  replaying: 'Replaying the past…',
  full: 'Not all of this time fits in the scope’s memory. Zoom in to see any part of it.',
};

export class Scope implements Picture {
  readonly refresher = new Refresher(this);
  readonly ruler = new Ruler();
  readonly overlay = new Overlay();
  readonly pointed = element('output', { class: 'pointed' });
  readonly rows = div('rows');
  view = new Viewport();
  lanes: LaneView[] = [];
  /** Undefined until the user's last choice has been asked for; then, if there is none. */
  private choice: { traces?: readonly string[] } | undefined;
  private selection: string | undefined;
  private frame: Frame | undefined;
  private standIn: number | undefined;

  /** `drawn` is told of each drawing. */
  constructor(private readonly drawn: () => void) {}

  get width(): number {
    return Math.max(this.ruler.scale.clientWidth, 1);
  }

  get selected(): LaneView | undefined {
    return this.lanes.find(({ lane }) => lane.source === this.selection) ?? this.lanes[0];
  }

  reset(): void {
    this.choice = undefined;
    this.view = new Viewport();
    this.overlay.cursors = {};
    this.overlay.pointer = undefined;
    this.arrange([]);
  }

  async update(): Promise<string> {
    this.choice ??= { traces: (await ask<string[] | undefined>(LOAD_TRACES)) ?? undefined };
    const { view } = this;
    const request: FrameRequest = {
      ...this.choice,
      ...view.request,
      columns: clamp(Math.round(this.width / COLUMN_PIXELS), 1, MAX_COLUMNS),
      between: this.overlay.between,
      trigger: this.selected?.lane.source,
    };
    const started = performance.now();
    const frame: Frame = JSON.parse((await ask<{ json: string }>(SCOPE_REQUEST, request)).json);
    this.frame = frame;
    view.accept(frame, request);
    this.arrange(frame.lanes);
    this.draw();
    // For the benchmark, and for the editor's developer tools.
    performance.clearMeasures();
    performance.measure('redraw', { start: started });
    const { from, span } = view.request;
    const hasMoved = from !== request.from || span !== request.span;
    if (frame.coverage === 'replaying' || hasMoved) this.refresher.now();
    return frame.lanes.length > 0 ? COVERAGE[frame.coverage] : 'No pin is in use yet. Add a trace.';
  }

  /** Asks for what fits the new state. If that is slow to come, what is at hand is drawn first. */
  changed(): void {
    this.standIn ??= window.setTimeout(() => this.draw(), PATIENCE_MS);
    this.refresher.now();
  }

  draw(): void {
    const { view, width } = this;
    window.clearTimeout(this.standIn);
    this.standIn = undefined;
    this.ruler.draw(view, width);
    for (const lane of this.lanes) lane.draw({ from: view.from, to: view.to }, width);
    this.drawPointer();
    this.drawn();
  }

  restyle(): void {
    for (const { plot } of this.lanes) plot.restyle();
    this.draw();
  }

  drawPointer(over = this.selected): void {
    const { overlay, frame, selected } = this;
    const { pointer } = overlay;
    overlay.draw(this.view, frame?.running ? undefined : frame?.now);
    const seesNow = frame && (this.view.isFollowing || this.view.shows(frame.now));
    for (const lane of this.lanes) {
      lane.element.classList.toggle('selected', lane === selected);
      lane.showValue(pointer ?? (seesNow ? 'now' : undefined));
    }
    const words = pointer === undefined ? [] : [moment(pointer), over?.describe(pointer) ?? ''];
    setText(this.pointed, words.join('   '));
  }

  select(lane: LaneView | undefined): void {
    this.selection = lane?.lane.source ?? this.selection;
    lane?.element.scrollIntoView({ block: 'nearest' });
    this.drawPointer();
  }

  goTo(time: number): void {
    this.view.pan(0);
    void this.refresher.attempt(() => ask(SCOPE_GO_REQUEST, { time }));
  }

  /** Moves the pointer along the selected trace. */
  async toEdge(forward: boolean): Promise<void> {
    const { view, overlay } = this;
    const trace = this.selected?.lane.source ?? '';
    const time = overlay.pointer ?? Math.round(view.from + view.span / 2);
    const edge = await ask<{ time?: number }>(SCOPE_EDGE_REQUEST, { trace, time, forward });
    if (edge.time === undefined) throw new Error(`No further edge of ${trace} has been recorded.`);
    overlay.pointer = edge.time;
    view.pan(0);
    view.reveal(edge.time);
    this.changed();
  }

  async add(): Promise<void> {
    const traces = new Set([...this.sources, ...(await ask<string[]>(PICK_TRACES))]);
    if (traces.size > MAX_TRACES) throw new Error(`The scope shows at most ${MAX_TRACES} traces.`);
    if (traces.size > this.lanes.length) this.choose([...traces]);
  }

  remove(source: string | undefined): void {
    this.choose(this.sources.filter((each) => each !== source));
  }

  /** Moves the selected trace up or down. */
  shift(by: number): void {
    const { sources, selected } = this;
    if (!selected) return;
    const index = this.lanes.indexOf(selected);
    this.selection = selected.lane.source;
    sources.splice(Math.max(index + by, 0), 0, ...sources.splice(index, 1));
    this.choose(sources);
  }

  /** With no traces, the scope chooses again. */
  choose(traces: readonly string[] | undefined): void {
    this.choice = { traces };
    void this.refresher.attempt(() => ask(SAVE_TRACES, { traces }));
    this.refresher.now();
  }

  async export(format: string): Promise<void> {
    const { from, to } = this.overlay.between ?? this.view;
    const name = await ask<string | undefined>(EXPORT, { from, to: to + 1, format });
    if (name) this.refresher.say(`Wrote ${moment(from)} to ${moment(to)} into ${name}.`);
  }

  private get sources(): string[] {
    return [...(this.choice?.traces ?? this.lanes.map(({ lane }) => lane.source))];
  }

  private arrange(lanes: Frame['lanes']): void {
    const old = this.lanes;
    this.lanes = lanes.map((lane) => {
      const { source, kind } = lane;
      const view =
        old.find((each) => each.lane.source === source && each.lane.kind === kind) ??
        new LaneView(lane, () => this.remove(source));
      view.lane = lane;
      return view;
    });
    if (old.length === lanes.length && old.every((each, n) => each === this.lanes[n])) return;
    for (const each of old) if (!this.lanes.includes(each)) each.destroy();
    this.rows.replaceChildren(...this.lanes.map((each) => each.element));
    this.restyle();
  }
}
