import { messageOf } from '../../model/message.js';
import { makeProgram } from './program.js';
import { tell } from './printing.js';

makeProgram()
  .parseAsync()
  .catch((error: unknown) => tell([messageOf(error)]));
