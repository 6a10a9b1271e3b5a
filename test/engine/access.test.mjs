import t from 'tap';
import { file, idents, newLibrary } from './library.mjs';

const entry = (who, access) => `(IDENTIFIER=${who},ACCESS=${access})`;
const [OWNER, READER] = [entry('ALICE', 'FETCH+CONTROL'), entry('BOB', 'FETCH')];

function withElement(t) {
  const world = newLibrary(t);
  const { cms } = world;
  cms.add('a.c');
  return {
    ...world,
    bob: world.as('bob', ['dev']),
    set: (more) => cms.setAcl({ type: 'element', objects: ['a.c'], ...more }),
    list: (name = 'a.c') => cms.showAcl({ type: 'element', objects: [name] }).items[0].entries,
  };
}

/** Whether a command is refused for want of access, as a whole or for its one item. */
function isDenied(command) {
  try {
    return /NOACCESS/.test(idents(command()).join());
  } catch (error) {
    return /NOACCESS/.test(JSON.stringify(error.detail));
  }
}

t.test('SET ACL adds, places, replaces, copies and deletes entries', async (t) => {
  const { cms, set, list } = withElement(t);
  const other = entry('CY', 'RESERVE');
  t.same(idents(set({ acl: '(id = alice, access = fetch+cont)' })), ['S-MODACL']);
  set({ acl: READER });
  set({ acl: other, after: READER });
  t.same(list(), [READER, other, OWNER]);
  set({ acl: `(${READER},${other})`, replace: entry('DI', 'NONE') });
  t.same(list(), [entry('DI', 'NONE'), OWNER]);
  t.same(idents(set({ acl: `(${READER},${entry('DI', 'NONE')})`, delete: true })), ['W-NOACE', 'S-MODACL']);
  t.same(idents(set({ acl: other, after: READER })), ['E-NOMODACL-NOACE']);
  cms.add('b.c');
  set({ objects: ['b.c'], like: 'a.c' });
  set({ acl: `(${READER},${OWNER})`, new: true });
  t.same([list(), list('b.c')], [[READER, OWNER], [OWNER]]);
  set({ delete: true });
  t.same(list(), []);
});

t.test('bad entries and qualifiers are refused', async (t) => {
  const { set } = withElement(t);
  for (const acl of ['', '(ID=A)', '(ACCESS=FETCH)', '(ID=A,ACCESS=FLY)', '(ID=A,ACCESS=FETCH', '(ID=A,ACCESS=RE)']) {
    t.throws(() => set({ acl }), { ident: 'ILLACE' }, acl);
  }
  t.throws(() => set({ acl: '(ACTION=IMAGE,ID=A,ACCESS=FETCH)' }), { ident: 'VMSONLY' });
  t.throws(() => set({ new: true }), { ident: 'QUALCONFLICT' });
  t.throws(() => set({ acl: OWNER, like: 'a.c' }), { ident: 'QUALCONFLICT' });
  t.same(idents(set({ type: 'library', objects: ['nothing'], acl: OWNER })), ['E-NOMODACL-ILLSUBTYP']);
});

t.test('new elements inherit the default entries of the element list', async (t) => {
  const { cms, bob, set, list } = withElement(t);
  const acl = `((ID=ALICE,OPTIONS=DEFAULT,ACCESS=FETCH+CONTROL),${entry('ALICE', 'CREATE+CONTROL')})`;
  t.same(idents(set({ default: true })), ['E-NOMODACL-NODEFACL']);
  cms.setAcl({ type: 'library', objects: ['elem'], acl });
  cms.add('b.c');
  set({ default: true });
  t.same([list(), list('b.c')], [[OWNER], [OWNER]]);
  t.ok(isDenied(() => bob.add('c.c')));
});

t.test('identifiers are users and groups', async (t) => {
  const { as, bob, set } = withElement(t);
  set({ acl: `(${OWNER},${entry('[DEV,*]', 'FETCH')})` });
  t.equal(bob.text('a.c'), 'one\n');
  t.ok(isDenied(() => as('cy', ['ops']).fetch({ elements: ['a.c'] })));
});

t.test('every command on an element needs its access', async (t) => {
  const { cms, bob, set, bytes } = withElement(t);
  const a = { elements: ['a.c'] };
  cms.createClass({ names: ['v1'] });
  cms.createGroup({ names: ['g'] });
  bob.take('a.c');
  cms.markGeneration(a);
  set({ acl: OWNER });
  const before = bytes();
  const methods =
    'fetch reserve unreserve annotate deleteElement deleteGeneration modifyElement modifyGeneration modifyReservation markGeneration reviewGeneration acceptGeneration rejectGeneration cancelReview verify';
  for (const method of methods.split(' '))
    t.ok(
      isDenied(() => bob[method]({ ...a, newRemark: 'x' })),
      method,
    );
  t.ok(isDenied(() => bob.put('a.c', 'x')));
  t.ok(isDenied(() => bob.copyElement({ source: ['a.c'], newName: 'b.c' })));
  t.ok(isDenied(() => bob.differences({ first: { element: 'a.c' }, second: file('x', '') })));
  t.ok(isDenied(() => bob.setAcl({ type: 'element', objects: ['a.c'], delete: true })));
  t.same(bob.exportElements(a).items, []);
  t.ok(bytes() === before);
});

t.test('no command gives contents without FETCH access', async (t) => {
  const { cms, bob, set } = withElement(t);
  cms.change('a.c', 'secret');
  set({ acl: `(${OWNER},${entry('BOB', 'ANNOTATE+COPY+DELETE')})` });
  t.ok(isDenied(() => bob.annotate({ elements: ['a.c'] })));
  t.ok(isDenied(() => bob.copyElement({ source: ['a.c'], newName: 'b.c' })));
  t.ok(isDenied(() => bob.deleteGeneration({ elements: ['a.c'], archive: true, dryRun: true })));
});

t.test('classes, groups, the history, the library and commands have lists', async (t) => {
  const { cms, bob } = withElement(t);
  const a = { elements: ['a.c'] };
  cms.createClass({ names: ['v1'] });
  cms.createGroup({ names: ['g'] });
  const acl = entry('ALICE', 'CONTROL');
  cms.setAcl({ type: 'class', objects: ['v1'], acl });
  cms.setAcl({ type: 'group', objects: ['g'], acl });
  cms.setAcl({ type: 'library', objects: ['history', 'library_attributes', 'class_list', 'group_list'], acl });
  cms.setAcl({ type: 'command', objects: ['show_element', 'fetch'], acl });
  const commands = [
    () => bob.insertGeneration({ ...a, classes: ['v1'] }),
    () => bob.insertElement({ ...a, groups: ['g'] }),
    () => bob.modifyClass({ names: ['v1'], readOnly: true }),
    () => bob.deleteGroup({ names: ['g'] }),
    () => bob.copyClass({ source: ['v1'], newName: 'v2' }),
    () => bob.createGroup({ names: ['h'] }),
    () => bob.remark({ remark: 'x' }),
    () => bob.deleteHistory({}),
    () => bob.modifyLibrary({ keep: true }),
    () => bob.verify({ repair: true }),
    () => bob.showElement({}),
    () => bob.fetch(a),
    () => bob.annotate(a),
  ];
  for (const command of commands) t.ok(isDenied(command), String(command));
});

t.test('BYPASS access ends a reservation of another user, after a question', async (t) => {
  const { cms, bob, set } = withElement(t);
  bob.take('a.c');
  t.same(idents(cms.unreserve({ elements: ['a.c'] })), ['E-NOUNRESERVE-NOTRESBYOU']);
  set({ acl: entry('ALICE', 'BYPASS+UNRESERVE') });
  t.match(cms.unreserve({ elements: ['a.c'] }).questions, [{ text: 'Unreserve (1) A.C generation 1, held by BOB?' }]);
  cms.unreserve({ elements: ['a.c'], confirmed: 'all' });
  t.equal(cms.log().at(-1), '*UNRESERVE A.C(1)');
});
