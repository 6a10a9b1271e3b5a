// Becomes dist/launch.js. Runs a program's bundle with V8's compiled code for it, which the build recorded.
// Another version of Node rejects that code, and compiles the bundle as usual.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

/** Each takes milliseconds to load, and many commands use none of its functions. */
const ON_DEMAND = /^(node:(crypto|zlib|child_process|os)|@photostructure\/sqlite)$/;

function requireOnDemand(name) {
  if (!ON_DEMAND.test(name)) return require(name);
  const get = (_, key, exports) => Object.defineProperty(exports, key, { value: require(name)[key] })[key];
  return Object.create(new Proxy({}, { get }));
}

module.exports = function launch(program) {
  const filename = `${__dirname}/${program}.js`;
  let cachedData;
  try {
    cachedData = readFileSync(`${filename}.code`);
  } catch {
    // A build without Git records none.
  }
  const source = `(function (module, require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  new Script(source, { filename, cachedData }).runInThisContext()(module, requireOnDemand, __dirname);
};
