import type { CmsMessage } from '../model/message.js';
import type { Request, Result } from './api/index.js';
import { checkCommand, type CommandName } from './core/access.js';
import { publish } from './core/publish.js';
import type { Session } from './core/session.js';
import type { Transaction } from './core/transaction.js';

/** Carries a result out of a transaction that is not to be committed. */
class Rollback extends Error {
  constructor(readonly result: Result) {
    super('rolled back');
  }
}

/** Runs each command as one transaction, if the user may execute it. */
export abstract class CommandRunner {
  protected constructor(protected readonly session: Session) {}

  close(): void {
    this.session.close();
  }

  protected read<In, Out>(name: CommandName, command: (tx: Transaction, request: In) => Out, request: In): Out {
    return this.session.read((tx) => {
      checkCommand(tx, name);
      return command(tx, request);
    });
  }

  /** Commits, unless a question is open or it is a dry run. */
  protected write<In extends Request, Out extends Result>(
    name: CommandName,
    command: (tx: Transaction, request: In) => Out,
    request: In,
  ): Out {
    let warnings: readonly CmsMessage[] = [];
    try {
      const done = this.session.write((tx) => {
        checkCommand(tx, name);
        warnings = tx.warnings;
        const result = command(tx, request);
        if (result.questions.length > 0) throw new Rollback(result);
        // Publishing can refuse too, which a dry run must show.
        publish(tx);
        if (request.dryRun) throw new Rollback(result);
        return result;
      });
      return { ...done, messages: [...done.messages, ...warnings] };
    } catch (error) {
      if (error instanceof Rollback) return error.result as Out;
      throw error;
    }
  }
}
