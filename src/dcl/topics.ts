/** What HELP explains besides commands. Each topic is a list of paragraphs. */
export const TOPICS: Record<string, readonly string[]> = {
  OVERVIEW: [
    'A library keeps every version of a set of files, and a history of who did what. Each file is an element, and each of its versions a generation. To change a file, RESERVE it, edit it and REPLACE it.',
    'A class names one generation of each of some elements, such as a release. A group names elements, so that one word stands for them all. Git can clone a library and push to it: git clone cms::DIRECTORY.',
  ],
  NEW_USER: [
    'Give one command at a time from the shell, as in cms show element, or run cms alone for a CMS> prompt, which EXIT or Ctrl-D leaves.',
    'Start with SET LIBRARY if your project has a library, and with CREATE LIBRARY if not. Then see CREATE ELEMENT, FETCH, RESERVE and REPLACE.',
  ],
  SYNTAX: [
    'Commands, qualifiers and keywords may be in any letter case, and cut to any length that leaves no doubt. Qualifiers may stand anywhere. In names, * matches any run of characters and % matches one.',
    'At the prompt and in scripts, a remark goes in double quotes, a hyphen at the end of a line continues it, and ! starts a comment.',
    'From a shell, a remark is any one argument. --keep and --generation=3 mean /KEEP and /GENERATION=3, --yes answers every question with yes, and nothing after -- is a qualifier.',
  ],
  LIBRARIES: [
    'A library is a directory that holds one file, 00CMS.DB. Commands work on the search list: CMS_LIB or CMS$LIB if set, else the remote of the clone that you are in, else the list of the last SET LIBRARY.',
    'See CREATE LIBRARY, CONVERT LIBRARY, MODIFY LIBRARY, SET LIBRARY, SET NOLIBRARY, SHOW LIBRARY and VERIFY.',
  ],
  ELEMENTS: [
    'An element is a file with all its generations. It has a CMS name, such as HELLO.C, and a path in Git, such as src/Hello.c. Commands take either, and FETCH and RESERVE write at the path.',
    'See CREATE, COPY, MODIFY, DELETE and SHOW ELEMENT.',
  ],
  GENERATIONS: [
    'The main line counts 1, 2, 3. Variant A of generation 2 counts 2A1, 2A2, and may have variants of its own.',
    'Where a qualifier takes a generation, give a number or a class name. After either, + means the newest on the same line and ;-N means N ancestors back. -1 is the one before the newest on the main line.',
  ],
  CLASSES: [
    'A class holds at most one generation of each element, and is a tag in Git. Its name is a letter, then up to 38 letters, digits, dots, dollar signs, underscores and hyphens.',
    'See CREATE, COPY, MODIFY, DELETE and SHOW CLASS, INSERT and REMOVE GENERATION, and DIFFERENCES/CLASS.',
  ],
  GROUPS: [
    'A group holds elements and other groups, and its name stands for them wherever a command takes elements. The name has up to 39 letters, digits, dollar signs, underscores and hyphens.',
    'See CREATE, COPY, MODIFY, DELETE, INSERT, REMOVE and SHOW GROUP, and INSERT and REMOVE ELEMENT.',
  ],
  FILES: [
    'A file may be named as on Unix or as on OpenVMS. [.SUB]A.C is sub/a.c in whatever letter case it has, [-] is the directory above, and NAME: is the directory in the environment variable NAME. NL: discards output, and SYS$OUTPUT or - is standard output.',
    'A file that would be overwritten is first kept as NAME.~1~, NAME.~2~ and so on. NAME;1 means the first of those.',
  ],
  TIMES: [
    'A time is absolute (4-APR-1994:10:45, 1994-04-04, 10:45, TODAY, YESTERDAY, TOMORROW), a distance from now (-7- is seven days ago, -2:30 is two and a half hours ago), or one and then the other (TODAY-7-). Times are in the local zone.',
  ],
  ACCESS: [
    'An access list entry reads (IDENTIFIER=NAME,ACCESS=FETCH+RESERVE). The name is a user or an operating-system group; [GROUP,USER] needs both, * matches anyone, and + joins names that must all match. OPTIONS=DEFAULT on the ELEMENT_LIST, CLASS_LIST or GROUP_LIST makes an entry that new objects inherit.',
    'CONTROL access allows changing the list, BYPASS allows ending the reservations of others, and EXECUTE allows a command. See SET ACL and SHOW ACL.',
  ],
  EXIT_STATUS: [
    'cms exits with 0 after success or information, 1 after a warning, 2 after an error and 4 after a fatal error. A script goes on after an error, and exits with the worst status that it met.',
  ],
};
