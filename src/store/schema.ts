/** The library format. docs/library-format.md describes it; CONTRIBUTING.md says how to change it. */

export const LIBRARY_FILE = '00CMS.DB';
/** `CMSL`, in SQLite's header. */
export const APPLICATION_ID = 0x434d534c;
/** How changesets become Git objects. A library that names a later mapping is refused. */
export const MAPPING_VERSION = 1;

/** What nothing else can rebuild. */
const PRIMARY = `
CREATE TABLE journal (seq INTEGER PRIMARY KEY, hash TEXT NOT NULL, body BLOB NOT NULL);
CREATE TABLE objects (id INTEGER PRIMARY KEY, oid BLOB NOT NULL UNIQUE, type INTEGER NOT NULL, size INTEGER NOT NULL,
  base INTEGER, depth INTEGER NOT NULL, length INTEGER NOT NULL, chunks INTEGER NOT NULL, crc INTEGER NOT NULL,
  data BLOB NOT NULL);
CREATE TABLE chunks (object INTEGER, n INTEGER, crc INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (object, n));
`;

/** What replaying the journal gives. */
export const DERIVED = `
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID;
CREATE TABLE authors (user TEXT PRIMARY KEY, name TEXT, email TEXT, zone TEXT) WITHOUT ROWID;
CREATE TABLE elements (id INTEGER PRIMARY KEY, name TEXT, remark TEXT, deleted INTEGER, concurrent INTEGER,
  referenceCopy INTEGER, review INTEGER, binary INTEGER, history TEXT, notes TEXT, position INTEGER);
CREATE UNIQUE INDEX elements_name ON elements (name) WHERE deleted = 0;
CREATE TABLE generations (id INTEGER PRIMARY KEY, element INTEGER, number TEXT, line TEXT, ordinal INTEGER,
  parent INTEGER, merged INTEGER, user TEXT, time INTEGER, remark TEXT, content TEXT, mode INTEGER, path TEXT,
  removed INTEGER, deleted INTEGER, review TEXT, file TEXT, marked INTEGER);
CREATE UNIQUE INDEX generations_number ON generations (element, line, ordinal) WHERE deleted = 0;
CREATE INDEX generations_pending ON generations (element) WHERE review = 'pending' AND deleted = 0;
CREATE TABLE paths (path TEXT, element INTEGER, PRIMARY KEY (path, element)) WITHOUT ROWID;
CREATE TABLE reservations (element INTEGER, number INTEGER, generation INTEGER, merged INTEGER, user TEXT,
  time INTEGER, remark TEXT, concurrent INTEGER, expansion TEXT, since INTEGER,
  PRIMARY KEY (element, number)) WITHOUT ROWID;
CREATE TABLE reviewRemarks (id INTEGER PRIMARY KEY, generation INTEGER, user TEXT, time INTEGER, remark TEXT);
CREATE TABLE classes (id INTEGER PRIMARY KEY, name TEXT UNIQUE, remark TEXT, readOnly INTEGER, pushedAs TEXT);
CREATE TABLE classMembers (class INTEGER, element INTEGER, generation INTEGER, path TEXT,
  PRIMARY KEY (class, element)) WITHOUT ROWID;
CREATE TABLE groups (id INTEGER PRIMARY KEY, name TEXT UNIQUE, remark TEXT, readOnly INTEGER);
CREATE TABLE groupMembers ("group" INTEGER, kind TEXT, member INTEGER,
  PRIMARY KEY ("group", kind, member)) WITHOUT ROWID;
CREATE TABLE accessLists (type TEXT, object TEXT, entries TEXT, PRIMARY KEY (type, object)) WITHOUT ROWID;
CREATE TABLE history (id INTEGER PRIMARY KEY, time INTEGER, user TEXT, command TEXT, object TEXT, remark TEXT,
  unusual INTEGER);
CREATE TABLE changesets (id INTEGER PRIMARY KEY, parent INTEGER, run INTEGER, branch INTEGER, pushed TEXT,
  elements TEXT);
CREATE INDEX changesets_pushed ON changesets (pushed) WHERE pushed IS NOT NULL;
CREATE TABLE changes (element INTEGER, run INTEGER, changeset INTEGER, generation INTEGER, path TEXT,
  PRIMARY KEY (element, run, changeset)) WITHOUT ROWID;
CREATE TABLE merges (run INTEGER, changeset INTEGER, sourceRun INTEGER, source INTEGER,
  PRIMARY KEY (run, changeset, sourceRun)) WITHOUT ROWID;
CREATE TABLE branches (id INTEGER PRIMARY KEY, name TEXT, variant TEXT, main INTEGER, tip INTEGER, run INTEGER,
  lastPush INTEGER, deleted INTEGER);
CREATE TABLE refs (name TEXT PRIMARY KEY, changeset INTEGER, object TEXT, tag TEXT, class INTEGER,
  head INTEGER) WITHOUT ROWID;
`;

export const SCHEMA = PRIMARY + DERIVED;
