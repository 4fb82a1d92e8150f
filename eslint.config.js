import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

/** The folders of `src/`. Each may import only those before it. */
const LAYERS = ['runtime', 'compiler', 'vm', 'stdlib', 'api', 'node'];
const ONLY_IN_NODE = 'Only src/node may depend on Node.';

const layering = LAYERS.slice(0, -1).map((layer, at) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        paths: builtinModules.map((name) => ({ name, message: ONLY_IN_NODE })),
        patterns: [
          { regex: '^node:', message: ONLY_IN_NODE },
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(at + 1).join('|')})/`,
            message: `src/${layer} may import only from ${LAYERS.slice(0, at + 1).join(', ')}.`,
          },
        ],
      },
    ],
    'no-restricted-globals': [
      'error',
      ...['Buffer', 'process', 'require', 'global', 'setImmediate', '__dirname'].map((name) => ({
        name,
        message: ONLY_IN_NODE,
      })),
    ],
  },
}));

export default defineConfig(
  { ignores: ['**/dist/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Prettier decides where lines break.
      'no-unexpected-multiline': 'off',
      // Tcl text is full of control characters.
      'no-control-regex': 'off',
    },
  },
  { files: ['playground/**', 'test/playground/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  layering,
);
