// A user's desk for one test: a working directory, a library, and `cms` run in this process.
import fs from 'node:fs';
import { runCms } from '../../dist/lib/cli/cms/program.js';
import { sandbox } from '../support/sandbox.mjs';

const TIME = /[ \d]\d-[A-Z]{3}-\d{4} \d\d:\d\d(:\d\d)?/g;

export async function desk(t, { library = true } = {}) {
  const box = sandbox(t);
  fs.mkdirSync(box.at('work'));

  /**
   * Runs `cms` on an array of arguments. Options: input (a script), answers (what is typed, on a terminal), cwd, env.
   * The output has both streams and the prompts in order, with `~` for the sandbox and `<time>` for times.
   */
  async function cms(args, { input = '', answers, cwd = 'work', env } = {}) {
    const streams = { stdout: '', stderr: '', output: '' };
    const writer = (stream) => (data) => {
      streams[stream] += data;
      streams.output += data;
    };
    const terminal = {
      write: writer('stdout'),
      writeError: writer('stderr'),
      interactive: answers !== undefined,
      async ask(prompt) {
        const answer = answers.shift();
        streams.output += `${prompt}${answer ?? ''}\n`;
        return answer;
      },
      input: () => [input].flat().map((chunk) => Buffer.from(chunk)),
    };
    const status = await runCms(args, { cwd: box.at(cwd), env: { ...box.env, ...env }, terminal });
    return { status, ...streams, output: streams.output.replaceAll(box.dir, '~').replace(TIME, '<time>') };
  }

  const write = (file, content) => box.write(`work/${file}`, content);

  /** Runs DCL lines that must succeed, with every question answered yes. */
  async function must(script, options) {
    const { status, output } = await cms(['--yes'], { input: script, ...options });
    if (status !== 0) throw new Error(`${script}\nexit ${status}\n${output}`);
    return output;
  }

  /** Makes an element with one main-line generation for each text. */
  async function element(name, ...texts) {
    for (const [index, text] of texts.entries()) {
      write(name, text);
      const remark = `"${name} ${index + 1}"`;
      await must(index ? `reserve/nooutput ${name}\nreplace ${name} ${remark}` : `create element ${name} ${remark}`);
    }
  }

  async function variant(name, base, letter, text) {
    write(name, text);
    await must(`reserve/nooutput/generation=${base} ${name}\nreplace/variant=${letter} ${name} "variant"`);
  }

  if (library) await must('create library/create_directory [-.lib] "a library"');
  return {
    box,
    cms,
    must,
    element,
    variant,
    write,
    /** One DCL line, which may fail. */
    line: (text, options) => cms([`${text} `], options),
    read: (file) => box.read(`work/${file}`),
    at: (file) => box.at('work', file),
    files: (directory = '.') => fs.readdirSync(box.at('work', directory)).sort(),
  };
}

/**
 * Plays a transcript. `CMS> ` starts a command, and the text after any other prompt is typed as its answer.
 * The rest is what has to come out, blank lines aside; `...` stands for any lines.
 */
export async function transcript(t, { cms }, text, options) {
  const lines = (output) => output.split('\n').filter((line) => line.trim() !== '');
  const [indent] = /^ */.exec(lines(text)[0]);
  const wanted = lines(text).map((line) => line.slice(indent.length));
  const answers = wanted.flatMap((line) => /^(?:_?CMS> |_[\w ]+: |.*\[Y\/N\] \(N\): )(.*)/.exec(line)?.[1] ?? []);
  const actual = lines((await cms([], { answers, ...options })).output).slice(0, -1);
  const pattern = wanted.map((line) => (line === '...' ? '(.*\\n)*?' : `${line.replace(/[^\w ]/g, '\\$&')}\\n`));
  const fits = new RegExp(`^${pattern.join('')}$`).test(`${actual.join('\n')}\n`);
  t.equal((fits ? wanted : actual).join('\n'), wanted.join('\n'), wanted[0]);
}

/** A desk whose library has LEXER.C at generation 3 and NOTES.TXT at 1. */
export async function project(t) {
  const place = await desk(t);
  await place.element('lexer.c', 'a\nb\nc\nd\ne\n', 'A\nb\nc\nd\ne\n', 'A\nb\nC\nd\ne\n');
  await place.element('notes.txt', 'notes\n');
  return place;
}
