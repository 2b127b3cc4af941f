/**
 * Two kinds of time, and the alarms booked in each.
 *
 * `osc` counts periods of the system clock. Instruction cycle N is Q1 to Q4 at 4N to 4N + 3. The CPU
 * reads at Q2 and writes at Q4. What runs from the system clock books in `osc`, and so follows a
 * clock switch and freezes in Sleep without knowing of either.
 *
 * `time` counts ticks (time.ts) and never stops. The watchdog, the crystals and the board book in it.
 *
 * Whenever the CPU or the debugger touches a register, every alarm due until then has fired.
 */
import { type Alarm, AlarmQueue, type QueuedAlarm } from './alarms';
import type { Store } from './store';
import { edgesBy, edgeTime } from './time';

export const Q2 = 1;
export const Q4 = 3;

/** Above the order of any alarm. */
const ALL = 2 ** 30;

export class Scheduler {
  /** The CPU may start instructions until its cycle count reaches this. */
  deadline = 0;
  /** The `osc` of the next alarm of either kind. It ends in .5 for one between two clock edges. */
  next = Infinity;
  private nextTimed = Infinity;
  /** Where the alarms now firing fell, in the manner of `next`. */
  private firing = 0;
  /** The highest order among the clock alarms that have fired at the present `osc`. */
  private firedOrder = ALL;
  private readonly clocked: AlarmQueue;
  private readonly timed: AlarmQueue;
  private readonly state;

  constructor(store: Store) {
    // Edge `baseOsc + n` falls at `baseTime` plus n periods. `reached` is the latest time that was
    // arrived at between edges.
    this.state = store.keep({ osc: 0, hz: 0, baseOsc: 0, baseTime: 0, reached: 0 });
    this.clocked = new AlarmQueue(store, () => this.findNext());
    this.timed = new AlarmQueue(store, () => this.findNextTimed());
    store.restored.listen(() => this.findNextTimed());
  }

  get osc(): number {
    return this.state.osc;
  }

  /** The `osc` at which the next cycle begins; now, if one begins now. */
  get nextQ1(): number {
    return Math.ceil(Math.max(this.state.osc, this.firing) / 4) * 4;
  }

  get time(): number {
    const { osc, baseOsc, reached } = this.state;
    return osc === baseOsc ? reached : Math.max(reached, this.timeOf(osc));
  }

  /** The `time` of the next alarm that needs no clock. */
  get nextTime(): number {
    return this.timed.next;
  }

  /** 0 while the system clock is stopped. */
  get hz(): number {
    return this.state.hz;
  }

  /** An alarm booked in `osc`. Of those due together, a higher rank fires later. */
  clockAlarm(handler: () => void, rank = 0): QueuedAlarm {
    return this.clocked.create(handler, rank);
  }

  /** An alarm booked in `time`. It fires after clock alarms of the same instant. */
  timeAlarm(handler: () => void, rank = 0): Alarm {
    return this.timed.create(handler, rank);
  }

  /** Ends the CPU's free run with the present instruction. */
  interruptCpu(): void {
    this.deadline = 0;
  }

  /** Only between instructions. The first new period starts after `pause` ticks. */
  setClock(hz: number, pause: number): void {
    const { state, time } = this;
    state.reached = time;
    state.baseTime = time + pause;
    state.baseOsc = state.osc;
    state.hz = hz;
    this.findNextTimed();
  }

  /** When an edge of the present clock falls. */
  timeOf(osc: number): number {
    const { hz, baseOsc, baseTime } = this.state;
    return baseTime + edgeTime(osc - baseOsc, hz);
  }

  /** Whether a clock alarm of this order, booked beforehand for `at`, would have fired by now. */
  hasFired(at: number, order: number): boolean {
    const { osc } = this.state;
    return at < osc || (at === osc && order < this.firedOrder);
  }

  /** Where a time falls among the edges of the present clock, in the manner of `next`. */
  oscAt(time: number): number {
    const { hz, baseOsc, baseTime, reached } = this.state;
    if (time <= reached) return this.state.osc;
    if (hz === 0 || time === Infinity) return Infinity;
    const edges = Math.max(0, edgesBy(time - baseTime, hz));
    const onEdge = edges > 0 && baseTime + edgeTime(edges, hz) === time;
    return baseOsc + edges + (onEdge ? 0 : 0.5);
  }

  /** Moves to a clock edge, firing each alarm on the way at its own moment. */
  advanceTo(osc: number): void {
    if (this.next <= osc) this.fireUpTo(osc);
    this.state.osc = osc;
  }

  /** With the clock stopped, moves to the next alarm or to `limit`, whichever is first. */
  waitUntil(limit: number): void {
    this.state.reached = Math.max(this.state.reached, Math.min(limit, this.timed.next));
    this.findNextTimed();
  }

  private fireUpTo(osc: number): void {
    do this.takeNext().handler();
    while (this.next <= osc);
    this.firing = 0;
    this.firedOrder = ALL;
  }

  private takeNext(): QueuedAlarm {
    const { state, next, clocked, timed } = this;
    if (next > this.firing) this.firing = next;
    if (next >= state.osc + 1) {
      state.osc = Math.floor(next);
      this.firedOrder = 0;
    }
    if (clocked.next <= this.nextTimed) {
      const alarm = clocked.take();
      this.firedOrder = Math.max(this.firedOrder, alarm.order);
      this.findNext();
      return alarm;
    }
    state.reached = Math.max(state.reached, timed.next);
    const alarm = timed.take();
    this.firedOrder = ALL;
    this.findNextTimed();
    return alarm;
  }

  private findNextTimed(): void {
    this.nextTimed = this.oscAt(this.timed.next);
    this.findNext();
  }

  private findNext(): void {
    this.next = Math.min(this.clocked.next, this.nextTimed);
    if (this.next < this.deadline * 4) this.deadline = Math.ceil(this.next / 4);
  }
}
