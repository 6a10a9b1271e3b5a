/** SHOW HISTORY, DELETE HISTORY and REMARK. */
import { message } from '../../model/message.js';
import { foldElementName, upperCase } from '../../model/names.js';
import { formatVmsTime } from '../../model/time.js';
import { matchesWildcard } from '../../model/wildcard.js';
import type { HistoryRecord } from '../../store/records.js';
import type * as api from '../api/index.js';
import { checkAccess } from '../core/access.js';
import { findElement } from '../core/elements.js';
import type { Transaction } from '../core/transaction.js';
import { Batch } from './batch.js';
import { stampFilter } from './show.js';
import { deleting } from './wording.js';

const NO_HISTORY = message('W', 'NOHIS', 'no history records found');
const PAGE = 5000;

/** An element's name may have spaces, so the parts before the generation and before the last word count too. */
function namesIn({ command, object }: HistoryRecord): string[] {
  if (object === '' || /^(\w+ LIBRARY|VERIFY)/.test(command)) return [];
  const plain = object.replace(/\([\w-]+\)(?= |$)/g, '');
  const words = plain.split(' ');
  return words.length > 1 ? [...words, plain, words.slice(0, -1).join(' ')] : words;
}

function historyFilter(tx: Transaction, filter: api.HistoryFilter): (record: HistoryRecord) => boolean {
  const { transactions = [], notTransactions = [], objects, unusual } = filter;
  const isWanted = stampFilter(filter);
  const lists = (verbs: readonly string[], { command }: HistoryRecord): boolean =>
    verbs.includes('ALL') || verbs.includes(command.split(/[ /]/, 1)[0]);
  const spellings = objects?.flatMap((item) => [
    upperCase(item),
    foldElementName(item),
    findElement(tx, item)?.name ?? [],
  ]);
  const patterns = spellings && [...new Set(spellings.flat())];
  return (record) =>
    isWanted(record) &&
    (record.unusual || !unusual) &&
    (transactions.length === 0 || lists(transactions, record)) &&
    !lists(notTransactions, record) &&
    (!patterns || namesIn(record).some((name) => patterns.some((pattern) => matchesWildcard(pattern, name))));
}

function recordsFor(tx: Transaction, filter: api.HistoryFilter): HistoryRecord[] {
  const isWanted = historyFilter(tx, filter);
  const records: HistoryRecord[] = [];
  for (let after = -1; ;) {
    const page = tx.tables.history.where(`id > ? ORDER BY id LIMIT ${PAGE}`, after);
    records.push(...page.filter(isWanted));
    if (page.length < PAGE) return records;
    after = page[PAGE - 1].id;
  }
}

function infoOf({ time, user, command, object, remark, unusual }: HistoryRecord): api.HistoryInfo {
  return { time, user, command, object, remark, unusual };
}

export function showHistory(tx: Transaction, filter: api.HistoryFilter): api.Listing<api.HistoryInfo> {
  const items = recordsFor(tx, filter).map(infoOf);
  return { items, messages: items.length > 0 ? [] : [NO_HISTORY] };
}

export function deleteHistory(tx: Transaction, request: api.DeleteHistoryRequest): api.DeleteHistoryResult {
  checkAccess(tx, { type: 'library', name: 'HISTORY' }, 'DELETE');
  const batch = new Batch<api.HistoryInfo>(tx, request, { ...deleting('records of'), nothing: NO_HISTORY });
  batch.item('HISTORY', () => {
    const records = recordsFor(tx, request).filter(({ command }) => !command.startsWith('CREATE LIBRARY'));
    const last = records.at(-1);
    if (!last) return 'ignored';
    const { before } = request;
    const limit =
      before !== undefined && before < tx.time && formatVmsTime(before, tx.attributes.timezone ?? undefined);
    const command = `DELETE HISTORY${limit ? `/BEFORE=${limit.trim().replace(' ', ':')}` : ''}`;
    batch.confirm(`Confirm ${command}`);
    for (const record of records) {
      tx.tables.history.remove(record);
      batch.give(infoOf(record));
    }
    const gap = { command: 'REMARK', object: '', remark: 'PREVIOUS HISTORY DELETED', unusual: true };
    tx.tables.history.put({ ...last, user: tx.actor.user, ...gap });
    batch.log(command, '', true);
    return message('S', 'HISTDEL', `${records.length} history records deleted`, { args: { count: records.length } });
  });
  return { ...batch.result(), records: batch.outputs };
}

export function remark(tx: Transaction, request: api.RemarkRequest): api.Result {
  checkAccess(tx, { type: 'library', name: 'HISTORY' }, 'REMARK');
  const batch = new Batch(tx, request, { failure: ['NOREMARK', 'error adding remark to'] });
  batch.item('HISTORY', () => {
    batch.confirm('Add the remark to the history?');
    batch.log('REMARK', '', request.unusual);
    return message('S', 'REMARK', 'remark added to history file');
  });
  return batch.result();
}
