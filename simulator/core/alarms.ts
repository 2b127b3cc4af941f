import type { Store } from './store';

/** A reusable appointment. Booking it again moves it. */
export interface Alarm {
  /** When it will fire; Infinity while it is not booked. */
  readonly due: number;
  /** A moment already past fires as soon as possible, and Infinity cancels. */
  book(at: number): void;
  cancel(): void;
}

export class QueuedAlarm implements Alarm {
  due = Infinity;
  /** The one after it in its queue, while it is booked. */
  later: QueuedAlarm = this;

  /** Of those due together, the lowest `order` fires first. */
  constructor(
    private readonly queue: AlarmQueue,
    readonly handler: () => void,
    readonly order: number,
  ) {}

  book(at: number): void {
    if (at !== this.due) this.queue.move(this, at);
  }

  cancel(): void {
    this.book(Infinity);
  }
}

/** The alarms of one time domain. Those due together fire by rank, then in order of creation. */
export class AlarmQueue {
  private readonly alarms: QueuedAlarm[] = [];
  /** Never due. The booked alarms form a ring from it, the earliest first, and back to it. */
  private readonly anchor = new QueuedAlarm(this, () => {}, -1);

  /** `moved` is told when booking or cancelling has changed `next`. */
  constructor(
    store: Store,
    private readonly moved: () => void,
  ) {
    const { alarms } = this;
    store.keep({
      get due(): number[] {
        return alarms.map(({ due }) => due);
      },
      set due(saved: number[]) {
        for (const [id, alarm] of alarms.entries()) alarm.book(saved[id]);
      },
    });
  }

  get next(): number {
    return this.anchor.later.due;
  }

  create(handler: () => void, rank: number): QueuedAlarm {
    const alarm = new QueuedAlarm(this, handler, rank * 0x10000 + this.alarms.length);
    this.alarms.push(alarm);
    return alarm;
  }

  move(alarm: QueuedAlarm, at: number): void {
    const { anchor, next } = this;
    let earlier = anchor;
    if (alarm.due !== Infinity) {
      while (earlier.later !== alarm) earlier = earlier.later;
      earlier.later = alarm.later;
    }
    alarm.due = at;
    if (at !== Infinity) {
      earlier = anchor;
      let { later } = anchor;
      while (later.due < at || (later.due === at && later.order < alarm.order)) {
        earlier = later;
        later = later.later;
      }
      earlier.later = alarm;
      alarm.later = later;
    }
    if (this.next !== next) this.moved();
  }

  /** Unbooks the earliest alarm. */
  take(): QueuedAlarm {
    const { anchor } = this;
    const alarm = anchor.later;
    anchor.later = alarm.later;
    alarm.due = Infinity;
    return alarm;
  }
}
