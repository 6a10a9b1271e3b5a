/** Which words make which parameter. DCL has one word for each; a shell may have expanded a wildcard into many. */
import { CmsError } from '../model/message.js';
import type { Command, Parameter } from './command.js';
import type { Surroundings } from './slashes.js';
import type { Word } from './words.js';

const FILE_LIKE = /^(?=\S*$).*[./*%]/;
const FILE_PATTERN = /^(?=.*\*)(?=.*\.)[\w$*%./-]+$/;

export class ParameterSlots {
  /** The parameter that the last word went to. */
  index = -1;
  private run: string[] = [];

  constructor(
    private readonly command: Command,
    private readonly world: Surroundings,
  ) {}

  /** Places a word, given how many follow it. */
  place(word: Word, following: number): Parameter {
    const { name, parameters } = this.command;
    if (word.dcl || !this.goesOn(word.text, following)) {
      this.index++;
      this.run = [];
    }
    this.run.push(word.text);
    const parameter = parameters[this.index];
    if (parameter) return parameter;
    const remark = parameters.at(-1)?.kind === 'remark';
    throw new CmsError('MAXPARM', `too many parameters for ${name}: ${word.text}`, {
      hint: remark ? 'put commas between names, and the remark in quotes' : `see HELP ${name}`,
    });
  }

  private goesOn(text: string, following: number): boolean {
    const [current, ...later] = this.command.parameters.slice(this.index);
    if (this.index < 0 || current.single) return false;
    if (this.run.at(-1)!.endsWith(',') || /^,\S*$/.test(text)) return true;
    if (following < later.filter(({ optional }) => !optional).length) return false;
    if (later.length === 0) return true;
    const beforeRemark = later[0].kind === 'remark';
    if (following >= later.length) return !beforeRemark || FILE_LIKE.test(text) || !!this.world.entry(text);
    return current.kind !== later[0].kind && this.endsExpansion(text, beforeRemark);
  }

  /** A word that could as well be the next parameter joins the list if it and the word before it name files. */
  private endsExpansion(text: string, beforeRemark: boolean): boolean {
    const namesFiles = (word: string): boolean =>
      this.world.entry(word) === 'file' ||
      (beforeRemark && FILE_PATTERN.test(word)) ||
      (FILE_LIKE.test(word) && this.world.isElement(word));
    // A plain word such as `test` may be a file by chance, so it counts only at the end of a longer list.
    const plain = !/[./]/.test(text);
    if (this.run.includes(text) || (plain && (!beforeRemark || this.run.length < 2))) return false;
    const previous = this.run.at(-1)!;
    return namesFiles(text) && (!!this.world.entry(previous) || namesFiles(previous));
  }
}
