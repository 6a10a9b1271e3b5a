import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A layer may import only the layers before it. */
const layers = ['model', 'text', 'store', 'engine', 'vms', 'bridge', 'helper', 'dcl', 'cli'];
const pure = ['model', 'text'];
const printing = ['helper', 'cli'];

function layerRules(layer, index) {
  const later = [...layers.slice(index + 1), 'index'].join('|');
  const message = `${layer}/ may import only the layers before it: ${layers.join(' < ')}.`;
  const patterns = [{ regex: `^(\\.\\./)+(${later})(/|\\.js$|$)`, message }];
  if (pure.includes(layer)) {
    patterns.push({ regex: '^(node:)?(fs|child_process|os|net)', message: `${layer}/ is pure.` });
  }
  const streams = ['stdout', 'stderr'].map((property) => ({ object: 'process', property }));
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/^(\\.\\.\\u002f)+(${later})\\b/]`, message },
      ],
      ...(printing.includes(layer) ? {} : { 'no-console': 'error', 'no-restricted-properties': ['error', ...streams] }),
    },
  };
}

export default ts.config(
  { ignores: ['dist', 'fixtures'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-control-regex': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommended],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layers.map(layerRules),
);
