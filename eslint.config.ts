import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layerRules } from './tooling/eslint/layers';

export default defineConfig(
  globalIgnores(['**/dist', '**/.turbo', 'coverage', '**/*.generated.ts', '**/.vitepress/{cache,.temp}']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/recommended']],
    // Prettier decides the layout.
    rules: vue.configs['no-layout-rules'].rules,
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
  },
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['**/*.ts', '**/*.vue'],
    ignores: ['**/test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Declare each value by its own name: a tuple hides the pairing, and allocates.',
        },
      ],
    },
  },
  { files: ['**/test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['apps/*/src/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^@orthant/.*/internal$|/packages/', message: 'Apps use the public API, as a user would.' },
          ],
        },
      ],
    },
  },
  layerRules,
);
