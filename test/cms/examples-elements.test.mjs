// A counterpart of each example in CMS's own help, with the same commands and qualifiers on our own files:
// those on elements, generations, reservations and reviews.
import t from 'tap';
import { project, transcript } from './desk.mjs';

const bob = { env: { CMS_USER: 'bob' } };

t.test('reviews: MODIFY ELEMENT/REVIEW, MARK, REVIEW, SHOW REVIEWS_PENDING, ACCEPT, REJECT, CANCEL', async (t) => {
  const place = await project(t);
  await place.variant('lexer.c', 1, 'X', 'x\n');
  await transcript(
    t,
    place,
    `
    CMS> MODIFY ELEMENT/REVIEW NOTES.TXT
    _Remark: read before release
    %CMS-S-MODIFIED, element ~/lib/NOTES.TXT modified
    CMS> $ CMS MARK GENERATION/GENERATION=1X1 LEXER.C
    _Remark: have a look
    %CMS-S-MARKED, generation 1X1 of element ~/lib/LEXER.C marked for review
    CMS> $ CMS REVIEW GENERATION LEXER.C "too short"
    %CMS-S-REVIEWED, generation 1X1 of element ~/lib/LEXER.C reviewed
    CMS> $ CMS SHOW REVIEWS_PENDING
    Reviews pending in CMS Library ~/lib
    LEXER.C
              ALICE      1X1    <time> "variant"
        Review comments
              ALICE             <time> "too short"
    CMS> $ CMS REJECT GENERATION LEXER.C "no"
    %CMS-S-REJECTED, generation 1X1 of element ~/lib/LEXER.C rejected
    CMS> MARK GENERATION/NOLOG LEXER.C,NOTES.TXT ""
    CMS> ACCEPT GENERATION LEXER.C "fine"
    %CMS-S-ACCEPTED, generation 3 of element ~/lib/LEXER.C accepted
    CMS> $ CMS CANCEL REVIEW NOTES.TXT "later"
    %CMS-S-CANCELED, review of generation 1 of element ~/lib/NOTES.TXT canceled
    CMS> SHOW REVIEWS_PENDING
    %CMS-W-NOREV, no reviews pending`,
  );
});

t.test('ANNOTATE', async (t) => {
  const place = await project(t);
  await transcript(
    t,
    place,
    `
    CMS> ANNOTATE LEXER.C/GENERATION=2
    %CMS-S-ANNOTATED, element ~/lib/LEXER.C annotated`,
  );
  t.match(place.read('lexer.ann'), /\n +3 .*"lexer.c 3"\n *\*2 .*\n *\*1 [^]*\n 2 +1 +A\n +2 +b\n +3 +c\n/);
});

t.test('CREATE, MODIFY, COPY, SHOW and DELETE ELEMENT', async (t) => {
  const place = await project(t);
  place.write('main.c', 'main\n');
  await transcript(
    t,
    place,
    `
    CMS> CREATE ELEMENT MAIN.C "the start"
    %CMS-S-CREATED, element ~/lib/MAIN.C created
    CMS> MODIFY ELEMENT MAIN.C/NOCONCURRENT
    _Remark: one at a time
    %CMS-S-MODIFIED, element ~/lib/MAIN.C modified
    CMS> COPY ELEMENT MAIN.C TRIAL.C "to play with"
    %CMS-S-COPIED, element ~/lib/MAIN.C copied to TRIAL.C
    CMS> SHOW ELEMENT/BRIEF
    Elements in CMS Library ~/lib
    LEXER.C             MAIN.C              NOTES.TXT           TRIAL.C
    CMS> DELETE ELEMENT TRIAL.C "played out"
    Delete element TRIAL.C? [Y/N] (N): Y
    %CMS-S-DELETED, element ~/lib/TRIAL.C deleted
    CMS> SHOW ELEMENT/FORMAT="$ CMS FETCH #E"/OUTPUT=ALL.COM`,
  );
  t.same(place.files(), ['ALL.COM']);
  t.equal(place.read('ALL.COM'), '$ CMS FETCH LEXER.C\n$ CMS FETCH MAIN.C\n$ CMS FETCH NOTES.TXT\n');
  await place.must(place.read('ALL.COM'));
  t.same(place.files(), ['ALL.COM', 'lexer.c', 'main.c', 'notes.txt']);
});

t.test('DELETE GENERATION, with SHOW and RETRIEVE ARCHIVE', async (t) => {
  const place = await project(t);
  await place.element('long.c', '1\n', '2\n', '3\n', '4\n', '5\n');
  await place.variant('long.c', 4, 'B', '4b\n');
  await place.variant('lexer.c', 2, 'A', 'first\n');
  place.write('lexer.c', 'second\n');
  await place.must(`reserve/nooutput/gen=2A1 lexer.c
    replace lexer.c "more"
    create class v1,v2
    insert generation long.c v1/generation=1
    insert generation long.c,lexer.c v2`);
  await transcript(
    t,
    place,
    `
    CMS> DELETE GENERATION/NOCONFIRM LONG.C/GENERATION=4B1
    _Remark: the variant goes
    %CMS-S-GENDELETED, 1 generation of element ~/lib/LONG.C deleted
    CMS> DELETE GENERATION LONG.*/AFTER=V1/BEFORE=V2
    _Remark: keep only releases
    Delete 3 generations after V1(1) before V2(5) of element LONG.C? [Y/N] (N): Y
    %CMS-I-GENDELETED, 3 generations of element ~/lib/LONG.C deleted
    ...
    CMS> DELETE GENERATION LEXER.C/AFTER=1/BEFORE=V2
    _Remark: cannot be done
    %CMS-E-NOGENDELETED, no generations of element ~/lib/LEXER.C deleted
    -CMS-E-VARINRANGE, range has variants
    ...
    CMS> DELETE GENERATION/ARCHIVE/FROM=2A1/TO=2A1+/NOCONFIRM LEXER.C
    _Remark: put away
    %CMS-S-GENDELETED, 2 generations of element ~/lib/LEXER.C deleted
    CMS> SHOW ARCHIVE/BRIEF LEXER.CMS_ARCHIVE
    <time> ALICE ~/lib LEXER.C(2A1--2A2) "put away"
    CMS> SHOW ARCHIVE/FULL LEXER.CMS_ARCHIVE
    <time> ALICE ~/lib LEXER.C(2A1--2A2) "put away"
        2A1     <time> ALICE "variant"
            File creation:  <time>
            File revision:  <time>
            File contents:  Plain file, 6 bytes
            Git path:       lexer.c
            Review status:  None
        2A2     <time> ALICE "more"
    ...
    CMS> RETRIEVE ARCHIVE/GENERATION=2A1 LEXER.CMS_ARCHIVE
    %CMS-S-RETRIEVED, generation 2A1 of element ~/lib/LEXER.C retrieved from ~/work/lexer.cms_archive`,
  );
  t.same(place.files(), ['lexer.c', 'lexer.cms_archive']);
  t.equal(place.read('lexer.c'), 'first\n');
});

t.test('RESERVE, FETCH, REPLACE, UNRESERVE, and SHOW and MODIFY RESERVATION', async (t) => {
  const place = await project(t);
  await place.variant('lexer.c', 1, 'A', 'x\nb\nc\nd\nE\n');
  await place.must('reserve/nooutput notes.txt "spelling"', bob);
  await transcript(
    t,
    place,
    `
    CMS> FETCH NOTES.TXT "to read"
    Element NOTES.TXT currently reserved by:
        (1)   BOB        1      <time> "spelling"
    %CMS-S-FETCHED, generation 1 of element ~/lib/NOTES.TXT fetched
    CMS> RESERVE NOTES.TXT
    _Remark: grammar
    Element NOTES.TXT currently reserved by:
        (1)   BOB        1      <time> "spelling"
    Proceed? [Y/N] (N): YES
    %CMS-S-RESERVED, generation 1 of element ~/lib/NOTES.TXT reserved
    CMS> REPLACE NOTES.TXT ""
    ...
    Proceed? [Y/N] (N): Y
    ...
    CMS> RESERVE LEXER.C
    _Remark: a fix
    %CMS-S-RESERVED, generation 3 of element ~/lib/LEXER.C reserved
    CMS> MODIFY RESERVATION/GENERATION=3/REMARK="a feature"
    _Element expression: LEXER.C
    _Remark: it grew
    %CMS-S-MODIFIED, reservation ~/lib/LEXER.C modified
    CMS> SHOW RESERVATIONS
    Reservations in CMS Library ~/lib
    LEXER.C
        (1)   ALICE      3      <time> "a feature"
    NOTES.TXT
        (1)   BOB        1      <time> "spelling"
        Concurrent replacements
              ALICE      2      <time> "grammar"
    CMS> UNRESERVE LEXER.C
    _Remark: not here after all
    %CMS-S-UNRESERVED, element ~/lib/LEXER.C unreserved
    CMS> RESERVE LEXER.C/GENERATION=3/MERGE=1A1
    _Remark: bring the variant in
    %CMS-I-FILEXISTS, file already exists, the old one is kept as ~/work/lexer.c.~1~
    %CMS-W-MERGECONFLICT, 2 changes successfully merged with 1 conflicts
    %CMS-S-RESERVED, generation 3 of element ~/lib/LEXER.C reserved and merged with generation 1A1`,
  );
  t.match(place.read('lexer.c'), /^\*+ Conflict 1 .*\nA\n\*{80}\nx\n.*End of Conflict 1.*\nb\nC\nd\nE\n$/);
  place.write('lexer.c', 'settled\n');
  await transcript(
    t,
    place,
    `
    CMS> REPLACE LEXER.C
    _Remark: merged
    %CMS-S-GENCREATED, generation 4 of element ~/lib/LEXER.C created
    CMS> $ CMS UNRESERVE NOTES.TXT "for Bob"
    Element NOTES.TXT currently reserved by:
        (1)   BOB        1      <time> "spelling"
    ...
    Unreserve (1) NOTES.TXT generation 1, held by BOB? [Y/N] (N): Y
    %CMS-S-UNRESERVED, element ~/lib/NOTES.TXT unreserved`,
    { env: { CMS_BYPASS: '1' } },
  );
});

t.test('MODIFY and SHOW GENERATION', async (t) => {
  const place = await project(t);
  await place.must('create class r5\ninsert generation *.* r5/generation=1');
  await transcript(
    t,
    place,
    `
    CMS> MODIFY GENERATION/GENERATION=3/REMARK="Superseded"
    _Element expression: LEXER.C
    _Remark: say so
    %CMS-S-MODIFIED, generation 3 of element ~/lib/LEXER.C modified
    CMS> SHOW GENERATION/BRIEF
    Element generations in CMS Library ~/lib
    LEXER.C/3           NOTES.TXT/1
    CMS> SHOW GENERATION LEXER.C
    Element generations in CMS Library ~/lib
    LEXER.C         3       <time> ALICE "Superseded"
    CMS> SHOW GENERATION/FULL NOTES.TXT
    Element generations in CMS Library ~/lib
    NOTES.TXT       1       <time> ALICE "notes.txt 1"
            File creation:  <time>
            File revision:  <time>
            File contents:  Plain file, 6 bytes
            Git path:       notes.txt
            Review status:  None
    CMS> SHOW GENERATION/GENERATION=R5 -
    _CMS> /FORMAT="$ CMS FETCH #E/GENERATION=#G" -
    _CMS> /OUTPUT=R5.COM`,
  );
  t.equal(place.read('R5.COM'), '$ CMS FETCH LEXER.C/GENERATION=1\n$ CMS FETCH NOTES.TXT/GENERATION=1\n');
});
