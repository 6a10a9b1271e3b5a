/** Completion at the prompt, and for bash and zsh, whose scripts call back with `cms --complete`. */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ParameterKind } from '../../dcl/command.js';
import { complete } from '../../dcl/completion.js';
import { withoutPrefix } from '../../dcl/words.js';
import { CmsError } from '../../model/message.js';
import { printable } from '../../model/printable.js';
import { isDirectory } from './files/disk.js';
import { openAll } from './search-list.js';
import type { Session } from './session.js';

// Bash cuts words at = and :, and wants only what follows the last of them.
const BASH = `_cms() {
  local line=\${COMP_LINE:0:COMP_POINT} word
  local current=\${line##* }
  local kept=\${current%"$2"}
  COMPREPLY=()
  while IFS= read -r word; do
    printf -v word %q "\${word:\${#kept}}"
    COMPREPLY+=("\${word//\\\\,/,}")
  done < <(command cms --complete "\${line#* }" 2>/dev/null)
  [[ \${COMPREPLY[0]} == */ ]] && compopt -o nospace
  return 0
}
complete -F _cms cms
`;
const ZSH = `#compdef cms
_cms() {
  local -a found
  found=(\${(f)"$(command cms --complete "\${words[2,CURRENT-1]} $PREFIX" 2>/dev/null)"})
  compadd -S '' -- \${(M)found:#*/}
  compadd -- \${found:#*/}
}
if [[ $funcstack[1] == _cms ]]; then _cms; else compdef _cms cms; fi
`;

function filesLike({ cwd }: Session, typed: string): string[] {
  const directory = typed.slice(0, typed.lastIndexOf('/') + 1);
  return readdirSync(resolve(cwd, directory))
    .filter((name) => !name.startsWith('.') || typed[directory.length] === '.')
    .map((name) => directory + name + (isDirectory(resolve(cwd, directory, name)) ? '/' : ''))
    .filter((path) => path.startsWith(typed));
}

async function namesLike(session: Session, kind: ParameterKind, typed: string): Promise<string[]> {
  if (kind === 'files' || kind === 'libraries') return filesLike(session, typed);
  const names: string[][] = [];
  for (const library of await openAll(session)) {
    if (kind === 'elements' || kind === 'objects') {
      names.push((await library.showElement({})).items.map(({ path }) => path));
    }
    for (const other of ['class', 'group'] as const) {
      const wanted = kind === 'objects' || (other === 'class') === (kind === 'classes');
      if (wanted) names.push([...(await library.resolve({ kind: other, expression: ['*'] })).names]);
    }
  }
  return names
    .flat()
    .filter((name) => name.toUpperCase().startsWith(typed.toUpperCase()))
    .map(
      (name) => typed + (/[a-z]/.test(typed) && !/[a-z]/.test(name) ? name.toLowerCase() : name).slice(typed.length),
    );
}

export async function completeLine(session: Session, line: string): Promise<[string[], string]> {
  const before = withoutPrefix(line).trimStart().split(/\s+/);
  const current = before.pop()!;
  const { words, names } = complete(before, current);
  try {
    const found = names ? await namesLike(session, names.kind, current.slice(names.prefix.length)) : [];
    const safe = found.filter((name) => printable(name) === name).map((name) => names!.prefix + name);
    // After a slash, a path that fits is likelier than a qualifier.
    return [safe.length > 0 ? [...new Set(safe)] : words, current];
  } catch {
    // With no library or no such directory there are no names to offer, and no place for a message.
    return [words, current];
  } finally {
    await session.closeLibraries();
  }
}

/** `--completion=SHELL` prints a script, and `--complete LINE` the words that could end the line. */
export async function answerShell(session: Session, args: readonly string[]): Promise<void> {
  if (args[0] === '--complete') {
    const [words] = await completeLine(session, args[1] ?? '');
    return session.terminal.write(words.map((word) => `${word}\n`).join(''));
  }
  const shell = args[0].split('=')[1] ?? args[1];
  if (shell !== 'bash' && shell !== 'zsh') throw new CmsError('IVKEYW', '--completion takes bash or zsh');
  session.terminal.write(shell === 'bash' ? BASH : ZSH);
}
