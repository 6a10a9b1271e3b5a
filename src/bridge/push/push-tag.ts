/** A pushed tag of a commit is a read-only class. Any other ref that is no branch is kept, and means nothing to CMS. */
import { guarded } from '../../engine/core/access.js';
import { addClass, classNamed, deleteClass } from '../../engine/core/classes.js';
import { titleOf } from '../../engine/core/descent.js';
import { log, logAll } from '../../engine/core/history.js';
import type { Stamp } from '../../engine/core/transaction.js';
import { type ObjectId, type RefName, TAGS, textOf } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import { COMMIT } from '../../store/object-id.js';
import type { Class } from '../../store/records.js';
import { peel, subjectOf } from '../git/commit-fields.js';
import { freeClassName, plainClassName } from './cms-names.js';
import type { Push, RefUpdate } from './push.js';
import type { Held } from './replace-file.js';
import type { TagMembers } from './tag-members.js';

/** Git lets a tag be moved or deleted only on purpose, so that is taken as the order to lift READ_ONLY. */
function allowChange(push: Push, cmsClass: Class): void {
  if (cmsClass.readOnly) push.allow('MODIFY_CLASS', guarded('class', cmsClass), 'MODIFY');
}

function dropClass(push: Push, cmsClass: Class): void {
  const { tx } = push;
  allowChange(push, cmsClass);
  push.allow('DELETE_CLASS', guarded('class', cmsClass), 'DELETE');
  deleteClass(tx, cmsClass);
  log(tx, tx.stamp('its tag was deleted in Git'), 'DELETE CLASS', cmsClass.name, cmsClass.readOnly);
  push.tell(message('S', 'DELETED', `class ${cmsClass.name} deleted`, { args: { name: cmsClass.name } }));
}

function classForNewTag(push: Push, name: RefName, stamp: Stamp): Class {
  const { tx } = push;
  const namesake = classNamed(tx, plainClassName(name));
  if (namesake && !tx.tables.refs.first('class = ?', namesake.id)) {
    if (!namesake.readOnly) return namesake;
    throw new CmsError('READONLY', `class ${namesake.name} is set to READ_ONLY`, {
      hint: `cms modify class/noread_only ${namesake.name} ""`,
    });
  }
  push.allow('CREATE_CLASS', { type: 'library', name: 'CLASS_LIST' }, 'CREATE');
  const cmsClass = addClass(tx, freeClassName(tx, name), stamp.remark);
  log(tx, stamp, 'CREATE CLASS', cmsClass.name);
  return cmsClass;
}

function fillClass(push: Push, cmsClass: Class, members: readonly Held[], stamp: Stamp): void {
  const { tx } = push;
  const object = guarded('class', cmsClass);
  const old = new Map(tx.tables.classMembers.where('class = ?', cmsClass.id).map((member) => [member.element, member]));
  const inserted = members.filter(({ element, generation }) => {
    const member = old.get(element.id);
    old.delete(element.id);
    return member?.generation !== generation.id || member.path !== null;
  });
  for (const member of old.values()) {
    push.allow('REMOVE_GENERATION', object, 'REMOVE');
    tx.tables.classMembers.remove(member);
    const title = titleOf(tx.tables.elements.need(member.element), tx.tables.generations.need(member.generation));
    log(tx, stamp, 'REMOVE GENERATION', `${title} ${cmsClass.name}`);
  }
  push.allow('INSERT_GENERATION', object, 'INSERT');
  tx.tables.classMembers.putAll(
    inserted.map(({ element, generation }) => ({
      class: cmsClass.id,
      element: element.id,
      generation: generation.id,
      path: null,
    })),
  );
  const titles = inserted.map(({ element, generation }) => `${titleOf(element, generation)} ${cmsClass.name}`);
  logAll(tx, stamp, 'INSERT GENERATION', titles);
}

function tagClass(push: Push, members: TagMembers, name: RefName, to: ObjectId, existing: Class | undefined): Class {
  const { tx, objects } = push;
  const commit = peel(objects, to);
  const tag = textOf(name).slice(TAGS.length);
  const stamp = tx.stamp((commit !== to && subjectOf(objects.read(to).bytes)) || `Git tag ${tag}`);
  const cmsClass = existing ?? classForNewTag(push, name, stamp);
  allowChange(push, cmsClass);
  if (existing) log(tx, tx.stamp(`Git tag ${tag} was moved to ${to}`), 'MODIFY CLASS', cmsClass.name, true);
  const held = members.of(commit, stamp);
  fillClass(push, cmsClass, held, stamp);
  const text = `tag ${tag} is class ${cmsClass.name}, with ${held.length} generation(s)`;
  push.tell(message('S', 'CLASS', text, { args: { name: cmsClass.name } }));
  return tx.tables.classes.put({ ...cmsClass, readOnly: true, pushedAs: name });
}

export function pushOtherRef(push: Push, members: TagMembers, { name, to }: RefUpdate): void {
  const { tables } = push.tx;
  const ref = tables.refs.get(name);
  const existing = ref?.class ? tables.classes.need(ref.class) : undefined;
  const isClass = to && name.startsWith(TAGS) && push.objects.typeOf(peel(push.objects, to)) === COMMIT;
  const cmsClass = isClass ? tagClass(push, members, name, to, existing) : undefined;
  if (existing && !cmsClass) dropClass(push, existing);
  if (to) tables.refs.put({ name, changeset: null, object: to, tag: null, class: cmsClass?.id ?? null, head: false });
  else tables.refs.removeWhere('name = ?', name);
}
