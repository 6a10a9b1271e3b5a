/** VERIFY. It takes several transactions, since it must go on where the tables cannot be read. */
import { chunksOf } from '../../model/content.js';
import { CmsError, message, messageOf, type CmsMessage } from '../../model/message.js';
import type { Element } from '../../store/records.js';
import { repairStore, verifyStore, type Fault } from '../../store/verify.js';
import type { Result, VerifyRequest } from '../api/index.js';
import { checkAccess, checkCommand, checkReading, guarded } from '../core/access.js';
import { generationsOf } from '../core/descent.js';
import { log } from '../core/history.js';
import type { Session } from '../core/session.js';
import type { Transaction } from '../core/transaction.js';
import { lazyContent } from '../retrieval.js';
import { fullName, NO_ELEMENTS } from './batch.js';
import { Questions } from './questions.js';
import { selectElements } from './selection.js';
import { copyFault, type CopyFault } from './verify-copies.js';
import { checkExclusive } from './wording.js';

const isDamage = (error: unknown): error is CmsError => error instanceof CmsError && error.ident === 'BADLIB';
const isError = ({ severity }: CmsMessage): boolean => severity === 'E' || severity === 'F';

class Verification {
  private readonly messages: CmsMessage[] = [];
  private readonly questions: Questions;
  private readonly access: string;
  private logged = false;

  constructor(
    private readonly session: Session,
    private readonly request: VerifyRequest,
  ) {
    this.questions = new Questions(request);
    this.access = request.repair ? 'REPAIR' : 'VERIFY';
  }

  run(): Result {
    const { session, request, messages } = this;
    this.checkPermission();
    if (request.recover) {
      const hint = 'a transaction that is cut short is undone by the next command';
      return this.result(
        message('E', 'RECNOTNEC', 'recovery is not necessary; the library is in a safe state', { hint }),
      );
    }
    const faults = request.elements ? undefined : this.verifyFile();
    try {
      session.read((tx) => this.verifyElements(tx, faults));
    } catch (error) {
      if (!isDamage(error)) throw error;
      if (!messages.some(isError)) messages.push({ ...error.detail, severity: 'E' });
    }
    if (this.questions.open.length > 0) return { messages: [], outcomes: [], questions: this.questions.open };
    const { directory } = session.store;
    if (request.repair && !faults?.length) this.logRepair();
    if (!messages.some(isError)) {
      const [ident, what] = request.repair ? ['REPAIRED', 'repaired'] : ['VERIFIED', 'verified'];
      return this.result(message('I', ident, `library ${directory} ${what}`));
    }
    if (request.repair) return this.result(message('E', 'NOREPAIR', `error repairing library ${directory}`));
    const hint = 'VERIFY/REPAIR mends tables and reference copies; a damaged content or journal needs a backup';
    return this.result(message('E', 'NOVERIFY', `error verifying library ${directory}`, { hint }));
  }

  private result(last: CmsMessage): Result {
    const outcomes = [{ name: this.session.store.directory, status: isError(last) ? 'failed' : 'done' } as const];
    return { messages: [...this.messages, last], outcomes, questions: [] };
  }

  /** Access lists that cannot be read are among the things to mend. */
  private checkPermission(): void {
    try {
      this.session.read((tx) => {
        checkCommand(tx, 'VERIFY');
        if (!this.request.elements) checkAccess(tx, { type: 'library', name: 'LIBRARY_ATTRIBUTES' }, this.access);
      });
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
  }

  private logRepair(): void {
    if (this.logged || this.request.dryRun) return;
    this.session.write((tx) => log(tx, tx.stamp(this.request.remark ?? ''), 'VERIFY/REPAIR', '', true));
    this.logged = true;
  }

  private repaired(ident: string, text: string): void {
    this.messages.push(message(this.request.warnOnRepair ? 'W' : 'I', ident, text));
  }

  /** Gives the faults that are left. */
  private verifyFile(): Fault[] {
    const { store } = this.session;
    const { repair, fileAttributes, dryRun } = this.request;
    let faults = verifyStore(store);
    if (repair && !fileAttributes && !dryRun && faults.some(({ repairable }) => repairable)) {
      try {
        repairStore(store);
        this.logRepair();
        const before = faults;
        faults = verifyStore(store);
        const mended = before.filter(({ text }) => !faults.some((fault) => fault.text === text));
        for (const { text } of mended) this.repaired('REPCON', `repaired: ${text}`);
      } catch (error) {
        if (!isDamage(error)) throw error;
        faults.push({ text: error.message, repairable: false });
      }
    }
    for (const { text } of faults) this.messages.push(message('E', 'BADLIB', text));
    if (faults.length === 0) this.messages.push(message('I', 'VERCON', 'control file verified'));
    return faults;
  }

  /** Where `faults` has been through every content already, none is read again. */
  private verifyElements(tx: Transaction, faults: Fault[] | undefined): void {
    const { messages } = this;
    const { matches, failures } = selectElements(tx, this.request);
    for (const { error } of failures) messages.push(error);
    if (!faults && matches.length + failures.length === 0) messages.push(NO_ELEMENTS);
    const damaged = faults && new Set(faults.flatMap(({ content }) => content ?? []));
    const directory = tx.attributes.referenceCopy;
    const copyFaults: CopyFault[] = [];
    for (const { row: element } of matches) {
      const name = fullName(tx, element.name);
      try {
        if (!faults) checkAccess(tx, guarded('element', element), this.access);
        if (damaged?.size !== 0) readGenerations(tx, element, damaged);
        const fault = directory === null ? undefined : copyFault(tx, directory, element);
        if (fault) copyFaults.push(fault);
        messages.push(message('I', 'VEREDF', `element ${name} verified`));
      } catch (error) {
        messages.push(message('E', 'VEREDFERR', `element ${name} verified with errors`, { because: messageOf(error) }));
      }
    }
    const answers = copyFaults.map((fault) => this.isToBeMended(fault));
    if (this.questions.open.length > 0) return;
    copyFaults.forEach((fault, index) => (answers[index] ? this.mend(tx, fault) : messages.push(fault.message)));
  }

  private isToBeMended({ element, message: { text }, destroys, attributesOnly }: CopyFault): boolean | undefined {
    const { repair, fileAttributes, confirm } = this.request;
    if (!repair || (fileAttributes && !attributesOnly)) return false;
    if (!destroys || !confirm) return true;
    return this.questions.ask(element.name, 'confirm', `Delete the invalid reference copy of ${element.name}?`, [text]);
  }

  private mend(tx: Transaction, fault: CopyFault): void {
    const { name } = fault.element;
    try {
      checkReading(tx, fault.element);
      if (!this.request.dryRun) fault.mend();
      this.repaired('REPREF', `reference copy for element ${name} repaired`);
    } catch (error) {
      const because = messageOf(error);
      this.messages.push(message('E', 'NOREPREF', `cannot repair reference copy for ${name}`, { because }));
    }
  }
}

/** Reading a content checks it against its id. */
function readGenerations(tx: Transaction, element: Element, only: Set<string> | undefined): void {
  for (const generation of generationsOf(tx, element.id)) {
    if (only && !only.has(generation.content)) continue;
    for (const chunk of chunksOf(lazyContent(tx, generation))) void chunk;
  }
}

export function verify(session: Session, request: VerifyRequest): Result {
  const { recover, repair, fileAttributes, warnOnRepair, elements } = request;
  checkExclusive({ RECOVER: recover, REPAIR: repair });
  if (recover && elements) throw new CmsError('QUALCONFLICT', '/RECOVER takes no element expression');
  if ((fileAttributes || warnOnRepair) && !repair) {
    throw new CmsError('QUALCONFLICT', '/FILE_ATTRIBUTES and /WARN_ON_REPAIR need /REPAIR');
  }
  session.store.contents.forget();
  return new Verification(session, request).run();
}
