/** Simulated time in the status bar. */
import { type Disposable, debug, StatusBarAlignment, window } from 'vscode';
import { STOPWATCH_EVENT, type Stopwatch } from '../../debug-adapter/protocol';
import { DEBUG_TYPE } from '../debugging';
import { onEvent } from './session';

export function registerStopwatch(): Disposable[] {
  const item = window.createStatusBarItem('pic18.stopwatch', StatusBarAlignment.Left, 20);
  item.name = 'PIC18 Stopwatch';
  const show = ({ running, time, cycles, lapTime, lapCycles }: Stopwatch): void => {
    const lap = `${lapTime}, ${lapCycles} ${/^-?1$/.test(lapCycles) ? 'cycle' : 'cycles'}`;
    item.text = running ? `$(watch) ${time}` : `$(watch) ${time} (Δ ${lap})`;
    item.tooltip = `${time} and ${cycles} cycles since power-on\n${lap} since the last stop`;
    item.show();
  };
  return [
    item,
    onEvent(STOPWATCH_EVENT, show),
    debug.onDidTerminateDebugSession(({ type }) => type === DEBUG_TYPE && item.hide()),
  ];
}
