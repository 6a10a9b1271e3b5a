// A counterpart of each example in CMS's own help, with the same commands and qualifiers on our own files:
// those on whole libraries.
import fs from 'node:fs';
import t from 'tap';
import { desk, project, transcript } from './desk.mjs';
import { addVmsLibraries } from './vms-libraries.mjs';

t.test('CREATE, SET, SHOW and MODIFY LIBRARY, COPY ELEMENT/LIBRARY, SHOW HISTORY and VERIFY', async (t) => {
  const place = await project(t);
  for (const name of ['rel/cms', 'p', 'q', 'r', 'copies']) fs.mkdirSync(place.at(name), { recursive: true });
  await transcript(
    t,
    place,
    `
    CMS> CREATE LIBRARY [.P],[.Q],[.R] "three"
    %CMS-I-CREATED, CMS Library ~/work/p created
    %CMS-I-CREATED, CMS Library ~/work/q created
    %CMS-I-CREATED, CMS Library ~/work/r created
    %CMS-S-CREATES, 3 creations completed
    CMS> CREATE LIBRARY [.REL.CMS] "for releases"
    %CMS-S-CREATED, CMS Library ~/work/rel/cms created
    CMS> COPY ELEMENT *.*/LIBRARY=[-.LIB] *.* "loading"
    %CMS-I-COPIED, element ~/lib/LEXER.C copied to ~/work/rel/cms/LEXER.C
    %CMS-I-COPIED, element ~/lib/NOTES.TXT copied to ~/work/rel/cms/NOTES.TXT
    %CMS-S-COPIES, 2 copy operation(s) completed
    CMS> SHOW HISTORY/TRANSACTIONS=COPY
    History of CMS Library ~/work/rel/cms
     <time> ALICE COPY ELEMENT/LIBRARY=~/lib LEXER.C LEXER.C "loading"
     <time> ALICE COPY ELEMENT/LIBRARY=~/lib NOTES.TXT NOTES.TXT "loading"
    CMS> SHOW GENERATION/DESCENDANTS LEXER.C
    Element generations in CMS Library ~/work/rel/cms
    LEXER.C
        3       <time> ALICE "lexer.c 3"
        2       <time> ALICE "lexer.c 2"
        1       <time> ALICE "lexer.c 1"
    CMS> VERIFY
    %CMS-I-VERCON, control file verified
    %CMS-I-VEREDF, element ~/work/rel/cms/LEXER.C verified
    %CMS-I-VEREDF, element ~/work/rel/cms/NOTES.TXT verified
    %CMS-I-VERIFIED, library ~/work/rel/cms verified
    CMS> MODIFY LIBRARY/REFERENCE_COPY=[.COPIES] ""
    %CMS-S-MODIFIED, library ~/work/rel/cms modified
    CMS> SHOW LIBRARY/FULL
    Your CMS library list consists of:
       ~/work/rel/cms
       and contains
             2 elements
             0 groups
             0 classes
             0 reservations
             0 concurrent replacements
             0 reviews pending
       REFERENCE_COPY directory is ~/work/copies
       Attributes: /CONCURRENT /NOEXTENDED_FILENAMES /NOKEEP /NOLONG_VARIANT_NAMES /REVISION_TIME=ORIGINAL
    CMS> SET LIBRARY [.P]
    %CMS-S-LIBIS, CMS library is ~/work/p
    CMS> SET LIBRARY [.P],[.Q]
    %CMS-I-LIBIS, library is ~/work/p
    %CMS-I-LIBINSLIS, library ~/work/q inserted at end of library list
    %CMS-S-LIBSET, library set
    -CMS-I-SUPERSEDE, library list superseded
    CMS> SET LIBRARY [.R]/AFTER=[.P]
    %CMS-I-LIBINSLIS, library ~/work/r inserted after ~/work/p
    %CMS-S-LIBSET, library set
    CMS> SHOW LIBRARY
    Your CMS library list consists of:
       ~/work/p
       ~/work/r
       ~/work/q
    CMS> SET NOLIBRARY
    %CMS-W-UNDEFLIB, library is undefined`,
  );
});

t.test('REMARK, DELETE HISTORY and SHOW VERSION', async (t) => {
  const place = await desk(t);
  await transcript(
    t,
    place,
    `
    CMS> REMARK "a new start"
    %CMS-S-REMARK, remark added to history file
    CMS> DELETE HISTORY/BEFORE=TOMORROW "see the dump"
    Confirm DELETE HISTORY [Y/N] (N): y
    %CMS-S-HISTDEL, 1 history records deleted
    CMS> SHOW HISTORY/UNUSUAL
    History of CMS Library ~/lib
    *<time> ALICE REMARK "PREVIOUS HISTORY DELETED"
    ...
    CMS> SHOW VERSION
    CMS Version ${JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url))).version} (git-remote-cms)`,
  );
  t.same(place.files(), ['history.dmp']);
  t.match(place.read('history.dmp'), /^\nDeleted dump for CMS Library .*\n\n .* ALICE REMARK "a new start"\n$/);
});

t.test('HELP', async (t) => {
  await transcript(
    t,
    await desk(t, { library: false }),
    `
    CMS> HELP CREATE ELEMENT
    CREATE ELEMENT elements ["remark"]
    ...
    CMS> HELP CMS DIFFERENCES/PARALLEL
    DIFFERENCES
      /[NO]PARALLEL
          Sets the two sides next to each other.
    CMS> HELP CREATE ELEMENT/RESERVE
    CREATE ELEMENT
      /[NO]RESERVE
          Reserves generation 1 and leaves the file where it is.
    CMS> HELP New_User
    NEW_USER
    ...`,
  );
});

t.test('CONVERT LIBRARY', async (t) => {
  const place = await desk(t, { library: false });
  addVmsLibraries(place.box);
  await transcript(
    t,
    place,
    `
    CMS> CONVERT LIBRARY
    _OpenVMS library: [-.VMS]
    _Directory for library: [-.new]
    ...
    %CMS-S-CONVERTED, library ~/vms converted to ~/new: 2 elements, 2 generations, 0 classes, 0 groups
    CMS> SHOW GENERATION A.C
    Element generations in CMS Library ~/new
    A.C             1       <time> JONES "café"`,
  );
});
