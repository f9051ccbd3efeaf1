import { npmPackage } from '../../support/project.js'
import { app, AT_SRC, eachCase, paths } from './support.js'

const base = { 'package.json': { type: 'module' }, ...app(['@/word'], 'src/word.js') }
const withConfig = (text, name = 'vite.config.js') => ({ ...base, [name]: text })
const PATH = "import path from 'node:path'\n"
const OURS = "import aliases from 'unplugin-aliases/vite'\n"
const withAlias = (table, rest = '') => `${PATH}export default { ${rest}resolve: { alias: ${table} } }\n`
const BARE = `${OURS}export default { plugins: [aliases()] }\n`
const moved = { 'jsconfig.json': AT_SRC, 'vite.config.js': BARE }

eachCase('vite', {
  'moves an alias, keeps comments, and drops the imports that it needed': {
    quick: true,
    files: withConfig(`import { fileURLToPath, URL } from 'node:url'

import { defineConfig } from 'vite'

// the shop
export default defineConfig({
  plugins: [
    // ours
    { name: 'own' },
  ],
  resolve: {
    alias: {
      // sources
      '@': fileURLToPath(new URL('./src', import.meta.url)), // all of them
    },
  },
})
`),
    becomes: {
      'jsconfig.json': AT_SRC,
      'vite.config.js': `import { defineConfig } from 'vite'
${OURS}
// the shop
export default defineConfig({
  plugins: [
    aliases(),
    // ours
    { name: 'own' },
  ],
  // sources
  // all of them
})
`,
    },
    says: [/@\/\*\s+-\s+src\/\*\s+not everywhere/, 'npm install -D unplugin-aliases'],
  },
  'keeps CRLF, tabs, double quotes and semicolons in CommonJS': {
    files: withConfig(
      'const path = require("path");\r\n\r\nmodule.exports = {\r\n\tresolve: {\r\n\t\tdedupe: [],\r\n\t\talias: { "@": path.join(__dirname, "src") }\r\n\t}\r\n};\r\n',
      'vite.config.cjs',
    ),
    becomes: {
      'vite.config.cjs':
        'const aliases = require("unplugin-aliases/vite");\r\n\r\nmodule.exports = {\r\n\tresolve: {\r\n\t\tdedupe: []\r\n\t},\r\n\tplugins: [aliases()]\r\n};\r\n',
    },
  },
  'TypeScript, a function, a helper, and a parameter that shadows an import': {
    files: withConfig(
      `import * as path from 'path'
import { defineConfig, type UserConfig } from 'vite'

const at = (folder: string): string => path.resolve(__dirname, folder)

export default defineConfig(async ({ mode }) => {
  const config = {
    server: { proxy: { '/api': { target: 'http://localhost', rewrite: (path: string) => path.slice(4) } } },
    resolve: { alias: [{ find: '@', replacement: at('src') }] },
    plugins: [mode === 'x' && { name: 'x' }].filter(Boolean),
  } satisfies UserConfig
  return config
})
`,
      'vite.config.ts',
    ),
    has: { 'vite.config.ts': ["plugins: [aliases(), mode === 'x'", 'type UserConfig'] },
    lacks: { 'vite.config.ts': ["from 'path'", 'const at', 'alias:'] },
  },
  ...Object.fromEntries(
    [
      "{ '@': path.resolve('src') }",
      "{ '@': path.join(process.cwd(), 'src') }",
      "{ '@': path.normalize('/src') }",
      "{ '@/': `${path.resolve(import.meta.dirname, 'src')}/` }",
      "{ '@': path.dirname(import.meta.filename) + '/src' }",
      "{ ...{ '@': path.resolve('src') } }",
      "[{ find: /^@\\//, replacement: path.resolve('src') + '/' }]",
      "[{ find: /^@\\/(.+)/, replacement: path.resolve('src/$1') }]",
    ].map(table => [`reads ${table}`, { files: withConfig(withAlias(table)), becomes: moved }]),
  ),
  'follows a variable, and finds a free name': {
    files: withConfig(
      "const aliases = { '@': new URL('src', import.meta.url).pathname }\nexport default { resolve: { alias: aliases } }\n",
    ),
    becomes: {
      'vite.config.js':
        "import unpluginAliases from 'unplugin-aliases/vite'\n\nexport default { plugins: [unpluginAliases()] }\n",
    },
  },
  'edits each branch': {
    files: withConfig(`${PATH}export default ({ command }) => {
  if (command === 'serve') return { resolve: { alias: { '@': path.resolve('src') } } }
  return { base: '/', resolve: { alias: { '@': path.resolve('src') } } }
}\n`),
    has: { 'vite.config.js': ['return { plugins: [aliases()] }', "return { base: '/', plugins: [aliases()] }"] },
  },
  'adds to the referenced project that includes the sources': {
    files: {
      ...withConfig(withAlias("{ '@': path.resolve('src') }")),
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { include: ['src'] },
      'tsconfig.node.json': { include: ['vite.config.js'] },
    },
    becomes: { 'tsconfig.app.json': { include: ['src'], ...AT_SRC } },
    same: ['tsconfig.json', 'tsconfig.node.json', 'jsconfig.json'],
  },
  'adds to inherited paths, from baseUrl': {
    files: {
      ...withConfig(withAlias("{ '@': path.resolve('src') }")),
      'tsconfig.json': { extends: './tsconfig.paths.json' },
      'tsconfig.paths.json': paths({ '~/*': ['*'] }, { baseUrl: 'src' }),
    },
    becomes: { 'tsconfig.paths.json': paths({ '~/*': ['*'], '@/*': ['./*'] }, { baseUrl: 'src' }) },
  },
  'uses the alias option where paths come from outside the package': {
    options: { root: 'app' },
    files: {
      ...Object.fromEntries(
        Object.entries(withConfig(withAlias("{ '@': path.resolve('src') }"))).map(([name, text]) => [
          `app/${name}`,
          text,
        ]),
      ),
      'app/tsconfig.json': { extends: '../tsconfig.base.json' },
      'tsconfig.base.json': paths({ 'kit/*': ['./kit/*'] }),
    },
    becomes: { 'app/package.json': { type: 'module', 'unplugin-aliases': { alias: { '@/*': './src/*' } } } },
    same: ['tsconfig.base.json', 'app/tsconfig.json'],
  },
  'declares a folder with an index and a single file': {
    files: {
      ...withConfig(withAlias("{ '@store': path.resolve('src/store'), '~env': path.resolve('src/env.js') }")),
      ...app(['@store', '@store/cart', '~env'], 'src/store/index.js', 'src/store/cart.js', 'src/env.js'),
    },
    becomes: {
      'jsconfig.json': paths({ '@store': ['./src/store'], '@store/*': ['./src/store/*'], '~env': ['./src/env.js'] }),
    },
  },
  'replaces vite-tsconfig-paths': {
    files: {
      ...withConfig("import tsconfigPaths from 'vite-tsconfig-paths'\nexport default { plugins: [tsconfigPaths()] }\n"),
      'package.json': { type: 'module', devDependencies: { 'vite-tsconfig-paths': '*' } },
      'jsconfig.json': AT_SRC,
      'pnpm-lock.yaml': '',
    },
    becomes: moved,
    says: ['pnpm add -D unplugin-aliases', 'pnpm remove vite-tsconfig-paths'],
  },
  "replaces Vite's own option": {
    files: {
      ...withConfig('export default { resolve: { tsconfigPaths: true } }\n'),
      'tsconfig.json': paths({ '@/*': ['./src/*'] }, { allowJs: true }),
    },
    lacks: { 'vite.config.js': 'resolve' },
  },
  'keeps vite-tsconfig-paths where an import relies on its second try': {
    files: {
      ...withConfig("import tsconfigPaths from 'vite-tsconfig-paths'\nexport default { plugins: [tsconfigPaths()] }\n"),
      ...app(['@/ui/card'], 'src/ui/card.js'),
      'jsconfig.json': paths({ '@/ui/*': ['./kit/*'], '@/*': ['./src/*'] }),
    },
    same: ['vite.config.js'],
    says: ['"@/ui/card" at src/main.js:1:16 would no longer reach the same file', 'add: import aliases'],
  },
  'keeps vite-tsconfig-paths where it ranks a wildcard above an exact key': {
    files: {
      ...withConfig("import tsconfigPaths from 'vite-tsconfig-paths'\nexport default { plugins: [tsconfigPaths()] }\n"),
      'lib/word.js': "export default 'lib'",
      'jsconfig.json': paths({ '@/*': ['./src/*'], '@/word': ['./lib/word.js'] }),
    },
    same: ['vite.config.js'],
  },
  'keeps a package swap': {
    files: {
      ...withConfig(withAlias("{ big: 'small', '@': path.resolve('src') }")),
      ...app(['big', '@/word'], 'src/word.js'),
      ...npmPackage('small'),
      'node_modules/small/package.json': { name: 'small', type: 'module' },
    },
    has: { 'vite.config.js': "alias: { big: 'small' }" },
    says: '"big" stays, because it swaps a package',
  },
  'keeps what conflicts with the tsconfig': {
    files: {
      ...withConfig(withAlias("{ '@': path.resolve('src') }")),
      'lib/word.js': "export default 'lib'",
      'jsconfig.json': paths({ '@/*': ['./lib/*'] }),
    },
    has: { 'vite.config.js': "'@': path.resolve('src')" },
    same: ['jsconfig.json'],
    says: [/@\/\*\s+lib\/\*\s+src\/\*\s+DIFFERS/, 'gives it another target'],
  },
  'keeps a key that hides a longer one': {
    files: {
      ...withConfig(withAlias("{ '@': path.resolve('src'), '@/ui': path.resolve('kit') }")),
      ...app(['@/ui/card'], 'src/ui/card.js', 'kit/card.js'),
    },
    has: { 'vite.config.js': ["'@': path.resolve('src'), '@/ui'"] },
    same: ['jsconfig.json'],
  },
  'keeps an alias through which Vite picks a.js beside a.ts': {
    files: { ...withConfig(withAlias("{ '@': path.resolve('src') }")), 'src/word.ts': "export default 'ts'" },
    has: { 'vite.config.js': "'@': path.resolve('src')" },
  },
  'adds no line where the tsconfig would take over a package': {
    files: {
      ...withConfig('export default {}\n'),
      ...app(['small'], 'src/small.js', 'node_modules/small/index.js'),
      'node_modules/small/package.json': { name: 'small', type: 'module' },
      'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
    },
    same: ['vite.config.js'],
    says: 'Vite is not set up, because "small" at src/main.js',
  },
  "changes nothing where a shared package now gets the app's file": {
    options: { root: 'app' },
    files: {
      'app/package.json': { type: 'module' },
      'app/vite.config.js': withAlias("{ '@': path.resolve('src') }"),
      'app/jsconfig.json': AT_SRC,
      'app/src/main.js': "import word from '../../kit/src/index.js'\nconsole.log('reached', word)",
      'app/src/word.js': "export default 'app'",
      'kit/jsconfig.json': AT_SRC,
      'kit/src/index.js': "export { default } from '@/word'",
      'kit/src/word.js': "export default 'kit'",
    },
    same: ['app/vite.config.js'],
    says: '"@/word" at ../kit/src/index.js',
  },
  'keeps a target that depends on the mode': {
    files: withConfig(withAlias("{ '@': path.resolve(process.env.OTHER ? 'lib' : 'src') }")),
    has: { 'vite.config.js': ['process.env.OTHER', 'aliases()'] },
    says: 'in "paths": "@/*": ["<its target>"]',
  },
  'keeps the rows beside a spread that cannot be read': {
    files: withConfig(withAlias("{ '@': path.resolve('src'), ...JSON.parse('{}') }")),
    has: { 'vite.config.js': "'@': path.resolve('src')" },
    same: ['jsconfig.json'],
  },
  'keeps a table that is changed later': {
    files: withConfig(`${PATH}const config = { resolve: { alias: { '@': path.resolve('lib') } } }
config.resolve.alias['@'] = path.resolve('src')
export default config\n`),
    has: { 'vite.config.js': "'@': path.resolve('lib')" },
    same: ['jsconfig.json'],
  },
  'keeps a variable that is assigned again': {
    files: withConfig(
      `${PATH}let folder = 'lib'\nfolder = 'src'\nexport default { resolve: { alias: { '@': path.resolve(folder) } } }\n`,
    ),
    same: ['jsconfig.json'],
  },
  'does not hide the plugins of a spread': {
    files: {
      ...withConfig("import shared from './shared.js'\nexport default { ...shared, base: '/' }\n"),
      'shared.js': withAlias("{ '@': path.resolve('src') }", 'plugins: [], '),
    },
    same: ['vite.config.js', 'shared.js'],
    says: 'Vite is not set up',
  },
  'keeps an alias that Stylus uses': {
    files: { ...withConfig(withAlias("{ '@': path.resolve('src') }")), 'src/a.styl': "@import '@/b.styl'" },
    says: '"@/b.styl" at src/a.styl',
  },
  'moves an alias that Sass uses': {
    files: {
      ...withConfig(
        withAlias(
          "{ '@': path.resolve('src') }",
          `css: { preprocessorOptions: { scss: { additionalData: '@use "@/tone" as *;' } } }, `,
        ),
      ),
      ...app(['@/page.scss?inline']),
      'src/main.js': "import css from '@/page.scss?inline'\nconsole.log('reached', JSON.stringify(css))",
      'src/page.scss': 'p { color: $tone }',
      'src/_tone.scss': '$tone: #123456;',
    },
    becomes: { 'jsconfig.json': AT_SRC },
  },
  'writes a config where there is none': {
    files: {
      ...base,
      ...app(['./word'], 'src/word.js'),
      'package.json': { type: 'module', scripts: { build: 'vite build' } },
    },
    becomes: { 'vite.config.mjs': `${OURS}\nexport default { plugins: [aliases()] }\n` },
    says: ['--- /dev/null', 'No aliases are declared yet'],
  },
  "leaves Vitest's config to the one that it is merged into": {
    hosts: ['vite', 'vitest'],
    files: {
      ...withConfig(withAlias("{ '@': path.resolve('src') }")),
      'vitest.config.js': `import { defineConfig, mergeConfig } from 'vitest/config'
import viteConfig from './vite.config'
export default mergeConfig(viteConfig, defineConfig({ test: {} }))\n`,
      'src/main.test.js': "test('imports', () => import('./main.js'))",
    },
    becomes: moved,
    same: ['vitest.config.js'],
  },
})
