/** The remote-helper protocol of gitremote-helpers(7). */
import { resolve } from 'node:path';
import { viewIn } from '../bridge/view/cache.js';
import { loginName } from '../engine/core/actor.js';
import { libraryAt, recordAbsoluteUrl } from './location.js';
import { Look } from './look.js';
import { answerFetch } from './quick-fetch.js';
import { readInput, writeAll } from './pipes.js';
import { copyAll, isEmptyRepository, listRefs } from './quick-clone.js';
import { type ServedLibrary, serveLibrary } from './served-library.js';
import { runService, sendView, type Service, upToDate } from './services.js';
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
  private cloning: ServedLibrary | undefined;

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
      else if (command === 'list' && this.cloning) answer(...listRefs(upToDate(this.cloning)), '');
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
    const { CMS_USER, CMS_BYPASS } = process.env;
    const library = await libraryAt(location, !reading, this.voice);
    const empty = reading && isEmptyRepository(this.repository);
    const look = reading && !empty ? Look.at(library, this.voice) : undefined;
    const unchanged = look?.unchangedView();
    if (look && unchanged) {
      answer('');
      return answerFetch(unchanged, (request) => sendView(viewIn(look.cache), this.voice, request));
    }
    const visit = { library, login: CMS_USER || loginName(), bypass: CMS_BYPASS === '1' };
    const served = serveLibrary(visit, this.voice, look?.cache);
    look?.remember(served.session.store, upToDate(served));
    if (empty) {
      await recordAbsoluteUrl(this.repository as string, this.remote, this.url);
      if (!this.partial && upToDate(served).refs.length > 0) {
        this.cloning = served;
        return void answer('fallback');
      }
    }
    return runService(served, service, () => answer(''));
  }

  private fetch(served: ServedLibrary, first: string): void {
    const wanted = [first];
    for (let line = readLine(readInput); line; line = readLine(readInput)) wanted.push(line.split(' ')[1]);
    const { keep, complete } = copyAll(served, this.repository as string, wanted);
    if (keep) writeAll(1, `lock ${keep}\n`);
    answer(...(complete && this.checksConnectivity ? ['connectivity-ok'] : []), '');
  }
}
