// `npm run playground` lints the playground with the plugin. The checkout provides ESLint and the parser.
import { parser } from 'typescript-eslint'
import aliases from 'unplugin-aliases/eslint-plugin'

export default [
  { ignores: ['**/dist'] },
  aliases.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    languageOptions: { parser },
    rules: { 'aliases/import-style': ['error', { sameFolder: 'alias' }] },
  },
]
