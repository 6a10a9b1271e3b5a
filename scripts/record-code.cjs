// Preloaded into each program while the build rehearses: saves all that V8 has compiled of its bundle when it ends.
const { renameSync, writeFileSync } = require('node:fs');
const vm = require('node:vm');

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    process.on('exit', () => {
      const temporary = `${options.filename}.${process.pid}`;
      writeFileSync(temporary, this.createCachedData());
      renameSync(temporary, `${options.filename}.code`);
    });
  }
};
