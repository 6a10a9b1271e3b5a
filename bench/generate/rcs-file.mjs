// One element as an RCS file, as rcsfile(5) describes it: the newest main-line text whole, reverse edit scripts down
// the main line, forward ones along branches. Branches are numbered and named as CVS does it, on every file.
import { memberOf, newestAt, timeOf } from './history.mjs';
import { textOf } from './source-text.mjs';

const quoted = (text) => `@${text.replaceAll('@', '@@')}@`;

function editScript(edits) {
  const commands = edits.map(({ at, remove, insert }) => {
    const deletion = remove ? `d${at + 1} ${remove}\n` : '';
    return insert.length ? `${deletion}a${at + remove} ${insert.length}\n${textOf(insert)}` : deletion;
  });
  return commands.join('');
}

/** The edits that lead from a generation back to its parent. */
function undoing({ edits, parent }) {
  let shift = 0;
  return edits.map(({ at, remove, insert }) => {
    const undo = { at: at + shift, remove: insert.length, insert: parent.lines.slice(at, at + remove) };
    shift += insert.length - remove;
    return undo;
  });
}

function dateOf(step) {
  const date = new Date(timeOf(step)).toISOString().slice(0, 19);
  return date.replace(/\D/g, '.').replace(/^19/, '');
}

/** Revisions by generation, in the order of the file, and the symbols of the branches. */
function revisionsOf(generations, variants) {
  const revisions = new Map();
  const mainLine = generations.filter(({ variant }) => !variant).reverse();
  mainLine.forEach((generation, index) => {
    const text = index ? editScript(undoing(mainLine[index - 1])) : textOf(generation.lines);
    revisions.set(generation, { id: `1.${generation.number}`, next: generation.parent, text, forks: 0, branches: [] });
  });
  const symbols = variants.map((variant) => {
    const fork = revisions.get(newestAt(generations, variant.step));
    const branch = 2 * ++fork.forks;
    const line = generations.filter((generation) => generation.variant === variant);
    fork.branches.push(...line.slice(0, 1));
    line.forEach((generation, index) => {
      const id = `${fork.id}.${branch}.${index + 1}`;
      revisions.set(generation, { id, next: line[index + 1], text: editScript(generation.edits), branches: [] });
    });
    return `${variant.name}:${fork.id}.0.${branch}`;
  });
  return { revisions, symbols };
}

/** RCS reads the texts in one pass, so a revision's comes before those of its branches and of its `next`. */
function inReadingOrder(revisions, first) {
  const order = [];
  for (let generation = first; generation; generation = revisions.get(generation).next) {
    order.push(generation, ...revisions.get(generation).branches.flatMap((start) => inReadingOrder(revisions, start)));
  }
  return order;
}

export function rcsFile({ variants, classes }, generations) {
  const { revisions, symbols } = revisionsOf(generations, variants);
  const idOf = (generation) => revisions.get(generation)?.id ?? '';
  const tags = classes.map((each) => `${each.name}:${idOf(memberOf(generations, each))}`);
  const list = (items) => items.map((item) => `\n\t${item}`).join('');
  const [head] = revisions.keys();
  const nodes = [...revisions].map(
    ([{ step, user }, { id, branches, next }]) =>
      `\n${id}\ndate\t${dateOf(step)};\tauthor ${user.toLowerCase()};\tstate Exp;\n` +
      `branches${list(branches.map(idOf))};\nnext\t${idOf(next)};\n`,
  );
  const texts = inReadingOrder(revisions, head).map((generation) => {
    const { id, text } = revisions.get(generation);
    return `\n\n${id}\nlog\n${quoted(`${generation.remark}\n`)}\ntext\n${quoted(text)}\n`;
  });
  const heading = `head\t${idOf(head)};\naccess;\nsymbols${list([...tags, ...symbols])};\nlocks; strict;\n\n`;
  return `${heading}${nodes.join('')}\n\ndesc\n@@\n${texts.join('')}`;
}
