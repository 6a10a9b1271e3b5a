// Makes the Nth step of a program go wrong. A step is a call that changes a file, or an SQL statement that writes.
// As a preload it obeys FAULT, the JSON of { program, at, kind, log }; a test can also call `arm` in its own process,
// if it imports this before the library.
const fs = require('node:fs');
const path = require('node:path');
const driver = require('@photostructure/sqlite');

const FILE_CALLS = `appendFileSync chmodSync copyFileSync fsyncSync linkSync mkdirSync mkdtempSync renameSync rmSync
  rmdirSync symlinkSync unlinkSync writeFileSync writeSync`.split(/\s+/);
const { appendFileSync } = fs;

let plan;
let depth = 0;

function failure(name, isSql, kind) {
  const full = kind === 'full';
  if (isSql) return Object.assign(new Error('disk I/O error'), { errcode: full ? 13 : 10 });
  return Object.assign(new Error(`injected failure of ${name}`), { code: full ? 'ENOSPC' : 'EIO', syscall: name });
}

function wrap(owner, name, isSql, counts = () => true) {
  const original = owner[name];
  function value(...args) {
    if (plan && depth === 0 && counts(...args) && ++plan.steps === plan.at) {
      const { kind, log } = plan;
      plan.struck = `${name} ${typeof args[0] === 'string' ? args[0].slice(0, 200) : ''}`;
      if (log) appendFileSync(log, plan.struck);
      if (kind === 'kill') process.kill(process.pid, 'SIGKILL');
      throw failure(name, isSql, kind);
    }
    depth++;
    try {
      return original.apply(this, args);
    } finally {
      depth--;
    }
  }
  Object.defineProperty(owner, name, { value, writable: true });
}

for (const name of FILE_CALLS) wrap(fs, name, false, (file) => file !== 1 && file !== 2);

// Kills between two statements of one transaction all leave the same files, so a sample of them does.
let statements = 0;
const isSampled = () => plan.kind !== 'kill' || ++statements % 40 === 0;

class DatabaseSync extends driver.DatabaseSync {
  constructor(...args) {
    super(...args);
    wrap(this, 'exec', true);
  }

  prepare(sql) {
    const statement = super.prepare(sql);
    wrap(statement, 'run', true, isSampled);
    return statement;
  }
}
require.cache[require.resolve('@photostructure/sqlite')].exports = { ...driver, DatabaseSync };

/** Runs `work` with a fault of this kind (`error` or `full`) at a step. Gives the step's name, if there were so many. */
exports.arm = async (at, kind, work) => {
  const armed = (plan = { at, kind, steps: 0 });
  try {
    await work();
  } finally {
    plan = undefined;
  }
  return armed.struck;
};

const asked = JSON.parse(process.env.FAULT ?? 'null');
if (asked && path.basename(process.argv[1] ?? '', '.js') === asked.program) plan = { ...asked, steps: 0 };
