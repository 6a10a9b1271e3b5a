import { processTerminal } from '../terminal.js';
import { runCms } from './program.js';

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    return process.env.PWD ?? '/';
  }
}

void runCms(process.argv.slice(2), { cwd: workingDirectory(), env: process.env, terminal: processTerminal() }).then(
  (status) => process.exit(status),
);
