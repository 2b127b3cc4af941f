import { EventEmitter, once } from 'node:events';

const VS_CODE = {
  adapterID: 'pic18',
  supportsVariableType: true,
  supportsVariablePaging: true,
  supportsMemoryReferences: true,
  supportsInvalidatedEvent: true,
  supportsMemoryEvent: true,
};

/** An editor's end of DAP, over any pair of streams. */
export class DapClient extends EventEmitter {
  /** Everything that the adapter has sent, in order. */
  messages = [];
  #seq = 0;
  #held = Buffer.alloc(0);

  constructor(fromAdapter, toAdapter) {
    super();
    this.setMaxListeners(0);
    this.toAdapter = toAdapter;
    fromAdapter.on('data', (chunk) => this.#receive(chunk));
  }

  /** The bodies of the events of one kind so far. */
  events(name) {
    return this.messages.filter(({ event }) => event === name).map(({ body }) => body);
  }

  /** All that has been printed, or that of one category. */
  output(category) {
    const wanted = this.events('output').filter((each) => !category || each.category === category);
    return wanted.map(({ output }) => output).join('');
  }

  sendRaw(body) {
    this.toAdapter.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** The whole response, whether or not it succeeded. */
  async send(command, args) {
    const seq = ++this.#seq;
    const answered = once(this, `response ${seq}`);
    this.sendRaw(JSON.stringify({ type: 'request', seq, command, arguments: args }));
    return (await answered)[0];
  }

  /** The body of the response. Throws its message if it failed. */
  async request(command, args) {
    const response = await this.send(command, args);
    if (!response.success) throw new Error(response.message);
    return response.body;
  }

  async next(event) {
    return (await once(this, event))[0];
  }

  /** Makes a request, and returns the stop that it leads to with the top frame added. */
  async go(command, args) {
    const stopped = this.next('stopped');
    await this.request(command, { threadId: 1, ...args });
    const stop = await stopped;
    const [frame] = await this.frames();
    return { ...stop, ...frame };
  }

  async launch(settings, traits) {
    this.capabilities = await this.request('initialize', { ...VS_CODE, ...traits });
    const initialized = this.next('initialized');
    await this.request('launch', settings);
    await initialized;
  }

  async frames() {
    return (await this.request('stackTrace', { threadId: 1 })).stackFrames;
  }

  async show(expression, context = 'watch') {
    return (await this.request('evaluate', { expression, context })).result;
  }

  /** The number that a value begins with. */
  async value(expression) {
    return Number((await this.show(expression)).split(' ')[0]);
  }

  type(line) {
    return this.show(line, 'repl');
  }

  /** A console command that ends in a stop. */
  run(expression) {
    return this.go('evaluate', { expression, context: 'repl' });
  }

  async children({ variablesReference }) {
    return (await this.request('variables', { variablesReference })).variables;
  }

  async scopes() {
    return (await this.request('scopes', { frameId: 1 })).scopes;
  }

  /** `row('SFRs', 'Timer0', 'T0CON')`, with the reference of its parent added. */
  async row(...names) {
    let found;
    for (const name of names) {
      const rows = found ? await this.children(found) : await this.scopes();
      const row = rows.find((each) => each.name === name);
      if (!row) throw new Error(`No ${name} among ${rows.map((each) => each.name)}`);
      found = { ...row, parent: found?.variablesReference };
    }
    return found;
  }

  /** Each is a name, or a whole function breakpoint. */
  async breakOn(...names) {
    const breakpoints = names.map((name) => (typeof name === 'string' ? { name } : name));
    return (await this.request('setFunctionBreakpoints', { breakpoints })).breakpoints;
  }

  async breakOnData(...breakpoints) {
    return (await this.request('setDataBreakpoints', { breakpoints })).breakpoints;
  }

  #receive(chunk) {
    this.#held = Buffer.concat([this.#held, chunk]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.#held.toString('latin1', 0, 40));
      const end = header && header[0].length + Number(header[1]);
      if (!header || this.#held.length < end) return;
      const message = JSON.parse(this.#held.toString('utf8', header[0].length, end));
      this.#held = this.#held.subarray(end);
      this.messages.push(message);
      if (message.type === 'event') this.emit(message.event, message.body);
      else this.emit(`response ${message.request_seq}`, message);
    }
  }
}
