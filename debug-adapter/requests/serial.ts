/** The board's serial terminal, both ways. */
import * as z from 'zod';
import type { RequestFamily } from '../adapter';
import { SERIAL_INPUT_REQUEST, SERIAL_OUTPUT_EVENT } from '../protocol';

/** Between pieces of output from a running chip. More often would only slow it. */
const REST_MS = 30;

export const serial: RequestFamily = (adapter) => {
  const { connection } = adapter;

  adapter.launched.listen(({ engine, runner, transcript, settings }) => {
    const decoder = new TextDecoder();
    let isFirst = true;
    let restsUntil = 0;
    runner.sliced.listen(() => {
      const { motion, timeline } = engine;
      if (motion === 'running' && performance.now() < restsUntil) return;
      const isSearching = motion === 'rewinding' && timeline.position.time < timeline.frontier;
      const news = isSearching ? undefined : transcript.takeNews();
      if (!news) return;
      restsUntil = performance.now() + REST_MS;
      if (settings.serial === 'terminal') {
        connection.notify(SERIAL_OUTPUT_EVENT, { ...news, replace: news.replace || isFirst });
        isFirst = false;
      } else if (!news.replace) {
        adapter.output.write(
          decoder.decode(Uint8Array.from(news.bytes), { stream: true }),
          'stdout',
        );
      }
    });
  });

  connection.handle(SERIAL_INPUT_REQUEST, z.object({ text: z.string() }), ({ text }) => {
    adapter.powered.transcript.type(text);
  });

  return undefined;
};
