/** The remote-helper protocol of gitremote-helpers(7). */
import { resolve } from 'node:path';
import { viewIn } from '../bridge/view/cache.js';
import { isEmptyRepository } from './empty-repository.js';
import { Look } from './look.js';
import { readInput, writeAll } from './pipes.js';
import type { QuickClone } from './quick-clone.js';
import { answerFetch } from './quick-fetch.js';
import type { Service } from './services.js';
import { isRemote, locationOfUrl } from './url.js';
import { Voice } from './voice.js';
import { protocolError, readLine } from './wire.js';

const CAPABILITIES = ['connect', 'fetch', 'option', 'check-connectivity'];
/** Options that ask for less than everything. `git upload-pack` honours them, and hears of them from Git itself. */
const PARTIAL = ['depth', 'deepen-since', 'deepen-not', 'filter'];

function answer(...lines: string[]): void {
  writeAll(1, Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1'));
}

export class Conversation {
  private readonly verbosity = { quiet: false, progress: false };
  readonly voice = new Voice(this.verbosity);
  private readonly repository = process.env.GIT_DIR && resolve(process.env.GIT_DIR);
  private partial = false;
  private checksConnectivity = false;
  /** Set once the quick way has been chosen. */
  private cloning: QuickClone | undefined;

  constructor(
    private readonly remote: string,
    private readonly url: string,
  ) {}

  /** Gives an exit status. */
  async run(): Promise<number> {
    for (let line = readLine(readInput); line; line = readLine(readInput)) {
      const [command, first, ...rest] = line.split(' ');
      if (command === 'capabilities') answer(...CAPABILITIES, '');
      else if (command === 'option') answer(this.setOption(first, rest.join(' ')) ? 'ok' : 'unsupported');
      else if (command === 'list' && this.cloning) answer(...this.cloning.list(), '');
      else if (command === 'fetch' && this.cloning) this.fetch(this.cloning, first);
      else if (command === 'connect' && (first === 'git-upload-pack' || first === 'git-receive-pack')) {
        const status = await this.connect(first);
        if (status !== undefined) return status;
      } else throw protocolError(`a CMS library does not offer "${line}"`);
    }
    return 0;
  }

  private setOption(name: string, value: string): boolean {
    if (name === 'verbosity') this.verbosity.quiet = Number(value) < 1;
    else if (name === 'progress') this.verbosity.progress = value === 'true';
    else if (name === 'check-connectivity') this.checksConnectivity = value === 'true';
    else if (PARTIAL.includes(name)) this.partial = true;
    else return false;
    return true;
  }

  /** Gives an exit status once the service has run, and nothing if Git is to go on with `list` and `fetch`. */
  private async connect(service: Service): Promise<number | undefined> {
    const reading = service === 'git-upload-pack';
    if (reading && this.cloning) return void answer('fallback');
    const location = locationOfUrl(this.url);
    if (isRemote(location)) {
      const { relayService } = await import('./ssh/relay.js');
      return relayService(location, service, this.verbosity, () => answer(''));
    }
    const empty = reading && isEmptyRepository(this.repository);
    const look = reading && !empty ? Look.at(resolve(location), this.voice) : undefined;
    const unchanged = look?.unchangedView();
    if (!look || !unchanged) return this.serve(service, location, empty, look);
    answer('');
    const view = viewIn(look.cache);
    return answerFetch(unchanged, async (request) =>
      (await import('./services.js')).sendView(view, this.voice, request),
    );
  }

  /** Opens the library. All that this needs is loaded only now, which a fetch with nothing new is spared. */
  private async serve(service: Service, path: string, empty: boolean, look?: Look): Promise<number | undefined> {
    const { libraryAt, recordAbsoluteUrl } = await import('./location.js');
    const { localVisit, serveLibrary } = await import('./served-library.js');
    const { runService, upToDate } = await import('./services.js');
    const library = await libraryAt(path, service === 'git-receive-pack', this.voice);
    const served = serveLibrary(localVisit(library), this.voice, look?.cache);
    look?.remember(served.session.store, upToDate(served));
    if (empty) await recordAbsoluteUrl(this.repository as string, this.remote, this.url);
    if (!empty || this.partial || upToDate(served).refs.length === 0)
      return runService(served, service, () => answer(''));
    this.cloning = new (await import('./quick-clone.js')).QuickClone(served, this.repository as string);
    return void answer('fallback');
  }

  private fetch(clone: QuickClone, first: string): void {
    const wanted = [first];
    for (let line = readLine(readInput); line; line = readLine(readInput)) wanted.push(line.split(' ')[1]);
    const { keep, complete } = clone.copy(wanted);
    if (keep) writeAll(1, `lock ${keep}\n`);
    answer(...(complete && this.checksConnectivity ? ['connectivity-ok'] : []), '');
  }
}
