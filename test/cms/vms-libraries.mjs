import fs from 'node:fs';
import { VmsLibrary } from '../support/vms-writer.mjs';

/** An OpenVMS library in `vms`, one with a spoilt file in `damaged`, and the option files of a conversion in `work`. */
export function addVmsLibraries(box) {
  const library = new VmsLibrary();
  library.as('JONES', '1994-04-04 10:00');
  for (const name of ['A.C', 'B.C']) library.create(name, 'text\n', 'caf\xe9');
  for (const name of ['vms', 'damaged']) library.save(box.at(name));
  fs.writeFileSync(box.at('damaged/CMS$000/B.C'), 'spoilt');
  box.write('work/authors.txt', 'JONES = Test Author <author@example.com>\n');
  box.write('work/classes.txt', '\nClasses in CMS Library X:[Y]\n\nV9              ""\n    A.C 1\n');
  box.write('work/groups.txt', '\nGroups in CMS Library X:[Y]\n\nALL             ""\n    A.C\n');
}
