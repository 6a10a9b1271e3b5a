// A counterpart of each example in CMS's own help, with the same commands and qualifiers on our own files:
// those on classes, groups and access lists.
import t from 'tap';
import { project, transcript } from './desk.mjs';

t.test('CREATE, MODIFY, SHOW, COPY and DELETE CLASS, with INSERT and REMOVE GENERATION', async (t) => {
  await transcript(
    t,
    await project(t),
    `
    CMS> CREATE CLASS DRAFT "not for shipping"
    %CMS-S-CREATED, class ~/lib/DRAFT created
    CMS> CREATE CLASS TRY1,TRY2,V1 "three"
    %CMS-I-CREATED, class ~/lib/TRY1 created
    %CMS-I-CREATED, class ~/lib/TRY2 created
    %CMS-I-CREATED, class ~/lib/V1 created
    %CMS-S-CREATES, 3 creation(s) completed
    CMS> INSERT GENERATION LEXER.C DRAFT "newest"
    %CMS-S-GENINSERTED, generation 3 of element ~/lib/LEXER.C inserted into class ~/lib/DRAFT
    CMS> INSERT GENERATION LEXER.C,NOTES.TXT/GENERATION=1 -
    _CMS> /IF_ABSENT/CONFIRM
    _Class name: TRY1 "the first ones
    Insert generation 1 of element LEXER.C into class TRY1? [Y/N] (N): Y
    Insert generation 1 of element NOTES.TXT into class TRY1? [Y/N] (N): Y
    %CMS-I-GENINSERTED, generation 1 of element ~/lib/LEXER.C inserted into class ~/lib/TRY1
    %CMS-I-GENINSERTED, generation 1 of element ~/lib/NOTES.TXT inserted into class ~/lib/TRY1
    %CMS-S-INSERTIONS, 2 insertion(s) completed
    CMS> COPY CLASS TRY1 SPARE "a copy"
    %CMS-S-COPIED, class ~/lib/TRY1 copied to SPARE
    CMS> MODIFY CLASS DRAFT/READ_ONLY "frozen"
    %CMS-S-MODIFIED, class ~/lib/DRAFT modified
    CMS> MODIFY CLASS DRAFT/NOREAD_ONLY/NAME=DRAFT_2
    _Remark: thawed
    %CMS-S-MODIFIED, class ~/lib/DRAFT modified
    CMS> SHOW CLASS
    Classes in CMS Library ~/lib
    DRAFT_2         "not for shipping"
    SPARE           "a copy"
    TRY1            "three"
    TRY2            "three"
    V1              "three"
    CMS> SHOW CLASS/BRIEF
    Classes in CMS Library ~/lib
    DRAFT_2             SPARE               TRY1                TRY2
    V1
    CMS> SHOW CLASS/CONTENTS SPARE
    Classes in CMS Library ~/lib
    SPARE           "a copy"
        LEXER.C             1
        NOTES.TXT           1
    CMS> REMOVE GENERATION LEXER.C DRAFT_2
    _Remark: out
    %CMS-S-GENREMOVED, generation 3 of element ~/lib/LEXER.C removed from class ~/lib/DRAFT_2
    CMS> DELETE CLASS DRAFT_2 "done with"
    %CMS-S-DELETED, class ~/lib/DRAFT_2 deleted
    CMS> REMOVE GENERATION *.* TRY*
    _Remark: trials over
    %CMS-I-GENREMOVED, generation 1 of element ~/lib/LEXER.C removed from class ~/lib/TRY1
    %CMS-I-GENREMOVED, generation 1 of element ~/lib/NOTES.TXT removed from class ~/lib/TRY1
    %CMS-S-REMOVALS, 2 removal(s) completed
    CMS> DELETE CLASS TRY* "trials over"
    %CMS-I-DELETED, class ~/lib/TRY1 deleted
    %CMS-I-DELETED, class ~/lib/TRY2 deleted
    %CMS-S-DELETIONS, 2 deletion(s) completed`,
  );
});

t.test('CREATE, MODIFY, SHOW, COPY, INSERT, REMOVE and DELETE GROUP, with INSERT and REMOVE ELEMENT', async (t) => {
  await transcript(
    t,
    await project(t),
    `
    CMS> CREATE GROUP CODE "the sources"
    %CMS-S-CREATED, group ~/lib/CODE created
    CMS> CREATE GROUP/NOLOG KIT,FLAT ""
    CMS> INSERT ELEMENT LEXER.C CODE ""
    %CMS-S-INSERTED, element ~/lib/LEXER.C inserted into group ~/lib/CODE
    CMS> INSERT ELEMENT CODE FLAT "its members of today"
    %CMS-I-INSERTED, element ~/lib/LEXER.C inserted into group ~/lib/FLAT
    %CMS-S-INSERTIONS, 1 insertion(s) completed
    CMS> INSERT GROUP CODE KIT ""
    %CMS-S-INSERTED, group ~/lib/CODE inserted into group ~/lib/KIT
    CMS> COPY GROUP KIT KIT2 "a copy"
    %CMS-S-COPIED, group ~/lib/KIT copied to KIT2
    CMS> MODIFY GROUP KIT2/READ_ONLY ""
    %CMS-S-MODIFIED, group ~/lib/KIT2 modified
    CMS> SHOW GROUP
    Groups in CMS Library ~/lib
    CODE            "the sources"
    FLAT            ""
    KIT             ""
    KIT2            "a copy"
    CMS> SHOW GROUP KIT/CONTENTS
    Groups in CMS Library ~/lib
    KIT             ""
        CODE
    CMS> SHOW GROUP KIT2/CONTENTS=ALL/FULL
    Groups in CMS Library ~/lib
    KIT2            "a copy" /READ_ONLY
        CODE
            LEXER.C
    CMS> REMOVE ELEMENT *.* FLAT ""
    %CMS-I-REMOVED, element ~/lib/LEXER.C removed from group ~/lib/FLAT
    %CMS-S-REMOVALS, 1 removal(s) completed
    CMS> REMOVE GROUP CODE KIT ""
    %CMS-S-REMOVED, group ~/lib/CODE removed from group ~/lib/KIT
    CMS> DELETE GROUP FLAT ""
    %CMS-S-DELETED, group ~/lib/FLAT deleted`,
  );
});

t.test('SET ACL and SHOW ACL', async (t) => {
  const place = await project(t);
  await place.must('create class b1,b2');
  await transcript(
    t,
    place,
    `
    CMS> SET ACL/OBJECT=ELEMENT LEXER.C/ACL=(IDENTIFIER=ALICE, -
    _CMS> ACCESS=RESERVE+CONTROL) "mine"
    %CMS-S-MODACL, modified access control list for element ~/lib/LEXER.C
    CMS> SET ACL/OBJECT=LIBRARY ELEMENT_LIST/ACL=((IDENTIFIER=BOB, -
    _CMS> OPTIONS=DEFAULT,ACCESS=FETCH),(IDENTIFIER=ALICE, -
    _CMS> ACCESS=CREATE+CONTROL))
    _Remark: for new elements
    %CMS-S-MODACL, modified access control list for subtype ~/lib/ELEMENT_LIST
    CMS> SET ACL/OBJECT=ELEMENT/DEFAULT LEXER.C
    _Remark: as if new
    %CMS-S-MODACL, modified access control list for element ~/lib/LEXER.C
    CMS> SHOW ACL/OBJECT=ELEMENT LEXER.C
    ACLs in CMS Library ~/lib
    LEXER.C
        (IDENTIFIER=BOB,ACCESS=FETCH)
    CMS> SET ACL/OBJECT=CLASS B1/ACL=(IDENTIFIER=[DEV,*]+KEEPER, -
    _CMS> ACCESS=INSERT+REMOVE)
    _Remark: keepers only
    %CMS-S-MODACL, modified access control list for class ~/lib/B1
    CMS> SET ACL/OBJECT=CLASS/LIKE=B1 B2
    _Remark: the same
    %CMS-S-MODACL, modified access control list for class ~/lib/B2
    CMS> SHOW ACL/OBJECT=CLASS
    ACLs in CMS Library ~/lib
    B1
        (IDENTIFIER=[DEV,*]+KEEPER,ACCESS=INSERT+REMOVE)
    B2
        (IDENTIFIER=[DEV,*]+KEEPER,ACCESS=INSERT+REMOVE)`,
  );
});
