// How to see each qualifier at work, in the libraries of qualifiers.test.mjs.
//
// `on` is the rest of a command that works. A case is what to add to it, or a pair of whole rests: one without the
// qualifier, one with it. A qualifier that takes no value and has no case is simply added, as /NAME or /NONAME.
// With the qualifier the command must not fail, unless it is marked `failing`: it is then given damage to report.

export const SHARED = {
  APPEND: (on) => [`${on}/output=old.txt`, `${on}/output=old.txt/append`],
  INTERMEDIATE: (on) => [`${on}/brief`, `${on}/intermediate`],
  OCCLUDE: '/occlude=none',
  OUTPUT: '/output=out.txt',
  NAME: '/name=other',
  REMARK: '/remark="new"',
  USER: '/user=nobody',
  SINCE: '/since=tomorrow',
  BEFORE: '/before=yesterday',
  TRANSACTIONS: '/transactions=reserve',
  HISTORY: '/history="!#H"',
  NOTES: (on) => [`${on}/notes="a"/position=20`, `${on}/notes="b"/position=20`],
  POSITION: (on) => [`${on}/notes="a"/position=20`, `${on}/notes="a"/position=30`],
  GENERATION: '/generation=1',
};

const retrieval = { on: 'a.c', MERGE: '/merge=1A1' };
const reservation = (more = '') => ({
  on: `r.c${more}`,
  GENERATION: [`two.c${more}`, `two.c${more}/generation=2`],
  IDENTIFICATION_NUMBER: [`two.c${more}`, `two.c${more}/identification=2`],
});
const review = { on: 'v.c' };
const attributes = {
  CONCURRENT: '/noconcurrent',
  REFERENCE_COPY: '/reference_copy=[-.empty]',
  REVISION_TIME: '/revision_time=storage',
};
const place = (on) => ({ on, AFTER: '/after', BEFORE: '/before=[-.lib2]' });
const copy = (on) => ({ on, LIBRARY: '/library=[-.lib2]' });
const report = (on, other) => ({ on: `${on}/output=-`, WIDTH: '/width=48', OUTPUT: [on, `${on}/nooutput`], ...other });
const range = (start, end) => [`d.c/noconfirm/${start}=2/${end}=4`, `d.c/noconfirm/${start}=3/${end}=5`];
const twice = (on, name) => [on, `${on}/${name}`];
const entry = (name) => `(id=${name},access=fetch+control)`;
const acl = (more) => [`/object=element acl.c/acl=${entry('carol')}`, `/object=element acl.c${more}`];

export const CASES = {
  'CREATE ELEMENT': {
    on: 'new.c',
    INPUT: '/input=x.txt',
    REFERENCE_COPY: '/noreference_copy',
  },
  'MODIFY ELEMENT': { on: 'a.c/remark="r"', CONCURRENT: '/noconcurrent', REFERENCE_COPY: '/noreference_copy' },
  'DELETE ELEMENT': { on: 'd.c/noconfirm', CONFIRM: ['d.c/confirm', 'd.c/noconfirm'] },
  'MODIFY GENERATION': { on: 'a.c/remark="r"' },
  'DELETE GENERATION': {
    on: 'd.c/noconfirm',
    CONFIRM: ['d.c/confirm', 'd.c/noconfirm'],
    ARCHIVE: '/archive',
    GENERATION: '/generation=2',
    AFTER: ['d.c/noconfirm/from=2/to=4', 'd.c/noconfirm/after=2/to=4'],
    BEFORE: ['d.c/noconfirm/from=2/to=4', 'd.c/noconfirm/from=2/before=4'],
    FROM: range('from', 'before'),
    TO: range('after', 'to'),
  },
  'RETRIEVE ARCHIVE': { on: 'gone.cms_archive', GENERATION: '/generation=2' },
  FETCH: retrieval,
  RESERVE: retrieval,
  REPLACE: {
    ...reservation(),
    IF_CHANGED: twice('r.c/input=same.txt', 'if_changed'),
    INPUT: '/input=x.txt',
    INSERT_INTO_CLASS: '/insert_into_class=(empty,v1)',
    VARIANT: '/variant=b',
  },
  UNRESERVE: { ...reservation(), DELETE: '/delete' },
  'MODIFY RESERVATION': reservation('/remark="r"'),
  'COPY ELEMENT': copy('a.c copy.c'),
  'COPY CLASS': copy('v1 copy'),
  'COPY GROUP': copy('src copy'),
  'CREATE CLASS': { on: 'new' },
  'CREATE GROUP': { on: 'new' },
  'MODIFY CLASS': { on: 'v1/remark="r"' },
  'MODIFY GROUP': { on: 'src/remark="r"' },
  'DELETE CLASS': { on: 'empty', REMOVE_CONTENTS: twice('v1', 'remove_contents') },
  'DELETE GROUP': { on: 'bare', REMOVE_CONTENTS: twice('kit', 'remove_contents') },
  'INSERT GENERATION': {
    on: 'a.c empty',
    BEFORE: ['a.c empty/before=yesterday', 'a.c empty/before=tomorrow'],
    ALWAYS: twice('a.c v1', 'always'),
    IF_ABSENT: twice('a.c v1', 'if_absent'),
    SUPERSEDE: twice('a.c v1', 'supersede'),
  },
  'REMOVE GENERATION': {
    on: 'a.c v1',
    GENERATION: ['a.c v1/generation=2', 'a.c v1/generation=1'],
    IF_PRESENT: twice('d.c v1', 'if_present'),
  },
  'INSERT ELEMENT': { on: 'b.c src', IF_ABSENT: twice('a.c src', 'if_absent') },
  'REMOVE ELEMENT': { on: 'a.c src', IF_PRESENT: twice('b.c src', 'if_present') },
  'INSERT GROUP': { on: 'bare kit', IF_ABSENT: twice('src kit', 'if_absent') },
  'REMOVE GROUP': { on: 'src kit', IF_PRESENT: twice('bare kit', 'if_present') },
  'MARK GENERATION': { on: 'a.c' },
  'REVIEW GENERATION': review,
  'ACCEPT GENERATION': review,
  'REJECT GENERATION': review,
  'CANCEL REVIEW': review,
  DIFFERENCES: report('x.txt y.txt', {
    FORMAT: '/format=(hex,byte)',
    GENERATION: ['a.c/generation=1 x.txt/output=-', 'a.c/generation=2 x.txt/output=-'],
    IGNORE: '/ignore=case',
    OCCLUDE: twice('a.c/generation=1 x.txt/output=-', 'occlude=none'),
    SENTINEL: '/sentinel=("<",">")',
    SKIP: '/skip=1',
  }),
  'DIFFERENCES/CLASS': report('v1 v2', {
    CLASS: { lines: ['differences v1 v2', 'differences/class v1 v2'] },
    IGNORE: '/ignore=first_variant',
    SHOW: '/show=variant_differences',
  }),
  ANNOTATE: { on: 'a.c', FORMAT: '/format=octal', MERGE: '/merge=1A1' },
  'CREATE LIBRARY': {
    ...place('[-.blank]'),
    ...attributes,
    CREATE_DIRECTORY: twice('[-.new]', 'create_directory'),
  },
  'MODIFY LIBRARY': { on: '/nokeep', ...attributes },
  'SET LIBRARY': { ...place('[-.lib3]'), VERIFY: twice('[-.blank]', 'noverify') },
  'SET NOLIBRARY': { on: '[-.lib2]' },
  'CONVERT LIBRARY': {
    on: '[-.vms] [-.new]',
    AUTHORS: '/authors=authors.txt',
    CASE: '/case=upper',
    CLASSES: '/classes=classes.txt',
    ENCODING: '/encoding=koi8-r',
    GROUPS: '/groups=groups.txt',
    SKIP_DAMAGED: twice('[-.damaged] [-.new]', 'skip_damaged'),
    TIMEZONE: '/timezone=Asia/Tokyo',
    WINDOW: '/window=0',
  },
  VERIFY: {
    failing: true,

    on: 'a.c',
    CONFIRM: ['/repair/confirm', '/repair/noconfirm'],
    FILE_ATTRIBUTES: twice('/repair/noconfirm', 'file_attributes'),
    RECOVER: twice('', 'recover'),
    WARN_ON_REPAIR: twice('/repair/noconfirm', 'warn_on_repair'),
  },
  REMARK: { on: '"r"' },
  'DELETE HISTORY': { on: '/noconfirm', CONFIRM: ['/confirm', '/noconfirm'], OBJECT: '/object=a.c' },
  'SET ACL': {
    on: `/object=element acl.c/acl=${entry('carol')}`,
    ACL: acl(`/acl=${entry('dave')}`),
    AFTER: `/after=${entry('alice')}`,
    DEFAULT: acl('/default'),
    DELETE: acl('/delete'),
    LIKE: acl('/like=a.c'),
    OBJECT_TYPE: [`/object=class kit/acl=${entry('alice')}`, `/object=group kit/acl=${entry('alice')}`],
    REPLACE: acl(`/acl=${entry('bob')}/replace=${entry('carol')}`),
  },
  'SHOW ACL': { on: '/object=element', OBJECT_TYPE: ['/object=class', '/object=element'] },
  'SHOW ARCHIVE': { on: 'gone.cms_archive' },
  'SHOW CLASS': { on: '' },
  'SHOW ELEMENT': { on: '', FORMAT: '/format="#E"' },
  'SHOW GENERATION': {
    on: 'a.c',
    FORMAT: '/format="#G"',
    FROM: twice('a.c/ancestors', 'from=2'),
    MEMBER: twice('b.c', 'member'),
  },
  'SHOW GROUP': { on: '', CONTENTS: '/contents' },
  'SHOW HISTORY': { on: '' },
  'SHOW LIBRARY': { on: '', env: { CMS_LIB: '../lib,../blank' }, failing: true },
  'SHOW RESERVATIONS': { on: '' },
  'SHOW REVIEWS_PENDING': { on: '' },
  'SHOW VERSION': { on: '' },
  HELP: {},
  EXIT: {},
};
