// The page's scripts lie outside this folder, and ESLint skips what is outside its base folder. So tools/lint runs it
// from the top of the repository with --config, which makes that the base. The patterns below start from there.
import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  {
    // These scripts share one scope, which tsc follows from file to file.
    files: ['prolog/**/*.js'],
    languageOptions: { sourceType: 'script' },
    rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { vars: 'local' }] },
  },
  { files: ['test/**/*.mjs'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
