// Becomes dist/launch.js. Runs a program's bundle with V8's compiled code for it, which the build recorded.
// Another version of Node rejects that code, and compiles the bundle as usual.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

module.exports = function launch(program) {
  const filename = `${__dirname}/${program}.js`;
  let cachedData;
  try {
    cachedData = readFileSync(`${filename}.code`);
  } catch {
    // A build without Git records none.
  }
  const source = `(function (module, require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  new Script(source, { filename, cachedData }).runInThisContext()(module, require, __dirname);
};
