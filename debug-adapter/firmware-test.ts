/**
 * Debug Test. The test is first run by itself, and its input then becomes the future of the
 * session. So breakpoints, steps and history work as in any replay.
 */
import {
  type BuildOptions,
  displayPath,
  formatDiagnostic,
  type Program,
  problem,
} from '../project';
import { readTestFile, SuiteRunner, type TestResult } from '../project/tests';
import type { Chip } from '../simulator/chip';
import { Breakpoint } from '../simulator/debug/breakpoints/breakpoint';
import { momentTrigger, type Trigger } from '../simulator/debug/breakpoints/trigger';
import type { Debugger } from '../simulator/debug/debugger';
import { didYouMean } from '../simulator/debug/suggest';
import { InputRefused } from '../simulator/input';
import type { Runner } from '../simulator/testing/bench';
import type { Output } from './output';

/** No request is heard meanwhile. */
const MAX_SECONDS = 60;
const SLICE_CYCLES = 1_000_000;

export interface Rehearsal {
  readonly program: Program;
  /** Before power-on. Returns the breakpoint at the test's end. */
  replayOn(engine: Debugger, output: Output): Breakpoint | undefined;
}

function withDeadline(chip: Chip): Runner {
  const deadline = performance.now() + MAX_SECONDS * 1000;
  return ({ cycles, time }) => {
    let outcome = 'limit';
    while (outcome === 'limit' && chip.cpu.state.cycle < cycles && chip.scheduler.time < time) {
      if (performance.now() > deadline) {
        throw new InputRefused(
          `A test that takes over ${MAX_SECONDS} s to run cannot be debugged.`,
        );
      }
      outcome = chip.run({ cycles: Math.min(cycles, chip.cpu.state.cycle + SLICE_CYCLES), time });
    }
  };
}

function verdictOf({ failure }: TestResult): string {
  if (!failure) return 'The test passed';
  const { message, place } = failure;
  return `${message}\nThe test failed in ${displayPath(place.file)}:${place.line}`;
}

function endTrigger(engine: Debugger, output: Output, end: number, result: TestResult): Trigger {
  // Power-on itself is not a moment that a run comes to.
  const moment = momentTrigger(engine.chip, { time: Math.max(end, 1) }, '');
  let isAbandoned = false;
  engine.timeline.forked.listen((time) => {
    if (isAbandoned || time >= end) return;
    isAbandoned = true;
    output.line('Your input has taken the place of the rest of the test. Restart to have it back.');
  });
  return {
    ...moment,
    kind: result.failure ? 'failure' : 'moment',
    describe: () => verdictOf(result),
    arm: (fire) => moment.arm((payload) => isAbandoned || fire(payload)),
  };
}

/** Throws InputRefused if there is no such test, or it has a mistake. */
export function rehearse(file: string, name: string | undefined, options: BuildOptions): Rehearsal {
  const { suite, diagnostics } = readTestFile(file);
  if (!suite) throw new InputRefused(formatDiagnostic(diagnostics[0]));
  const test = suite.tests.find(({ info }) => name === undefined || info.name === name);
  if (!test) {
    const names = suite.tests.map(({ info }) => info.name);
    const hint = didYouMean(name ?? '', names);
    throw new InputRefused(`${displayPath(suite.path)} has no test named "${name}".${hint}`);
  }
  const runner = new SuiteRunner(suite, options);
  const { program } = runner;
  const { result, replay } = runner.run(test, { runner: withDeadline });
  // The session itself reports a program that does not build.
  if (program.ok && !replay && result.failure) {
    const { message, place } = result.failure;
    throw new InputRefused(formatDiagnostic(problem('invalid-test', message, place)));
  }
  return {
    program,
    replayOn(engine, output) {
      if (!replay) return undefined;
      engine.timeline.follow(replay.script);
      return new Breakpoint(endTrigger(engine, output, replay.end, result), engine);
    },
  };
}
