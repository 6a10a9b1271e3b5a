import type { Stamp } from '../../engine/core/transaction.js';
import type { HistoryRecord as HistoryRow } from '../../store/records.js';
import type { HistoryRecord } from '../format/history-file.js';
import { Pace } from '../pace.js';
import type { LibraryPlan } from '../plan/library-plan.js';
import { interleave } from '../plan/timeline.js';
import type { Conversion } from './conversion.js';

const BATCH = 1000;

/** Copies the records that are new, those of several libraries interleaved by time. Gives their number. */
export function copyHistory(conversion: Conversion, libraries: readonly LibraryPlan[]): number {
  function* recordsOf({ source, firstNew }: LibraryPlan): Generator<{ record: HistoryRecord; stamp: Stamp }> {
    for (let index = firstNew; index < source.history.length; index++) {
      const record = source.history.at(index);
      yield { record, stamp: conversion.stampOf(record) };
    }
  }
  const total = libraries.reduce((sum, { source, firstNew }) => sum + source.history.length - firstNew, 0);
  const pace = new Pace('Copying history records', total, conversion.options);
  const { tx } = conversion;
  const rows: HistoryRow[] = [];
  for (const { record, stamp } of interleave(libraries.map(recordsOf), ({ stamp }) => stamp.time)) {
    const { command, object, unusual } = record;
    const { user, time, remark } = stamp;
    rows.push({ id: tx.nextId(tx.tables.history), time, user, command, object, remark, unusual });
    if (rows.length === BATCH) tx.tables.history.putAll(rows.splice(0));
    pace.advance();
  }
  tx.tables.history.putAll(rows);
  return total;
}
