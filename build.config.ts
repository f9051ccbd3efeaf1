import { copyFileSync, readdirSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { defineBuildConfig } from 'unbuild'

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })

/** Node takes about a millisecond for each file that it imports, so shared code is kept in few. */
const CHUNKS = {
  core: /\/src\/(?:common\/|output\/|core\/|host\/(?:live-engine|worker-options|complete|import-request|offers|negotiate|package-manager|spelling)|tools\/node\/flags)/,
  edit: /\/src\/(?:edit\/(?:find|rewrite|splice|style|nested-styles|quoted-names|uses)|emit\/specifiers\/(?!rewriter))/,
  tables: /\/src\/emit\/tables\//,
  bundlers: /\/src\/(?:bundlers\/shared\/|transpile\/|host\/(?:request-log|dependencies|path-watcher))/,
  rollup: /\/src\/bundlers\/(?:rollup\/(?!index)|rolldown\/filter)/,
}

const chunkOf = (id: string): string | undefined =>
  Object.entries(CHUNKS).find(([, pattern]) => pattern.test(id.replaceAll('\\', '/')))?.[0]

export default defineBuildConfig({
  entries: [
    ...sources
      .filter(file => /^[\w-]+\.ts$/.test(file))
      .map(file => ({ input: `src/${file}`, name: basename(file, '.ts') })),
    // Files that a host loads by path, such as loaders. They are found through `#internal/*`.
    ...sources
      .filter(file => file.endsWith('.entry.ts'))
      .map(file => ({ input: `src/${file}`, name: `internal/${basename(file, '.entry.ts')}` })),
  ],
  hooks: {
    // Nobody imports a type from the internal entries, and the two programs export nothing.
    'rollup:dts:options'(_, options) {
      const hasTypes = ([name]: [string, unknown]): boolean => !/^(?:internal\/|cli$|register$)/.test(name)
      options.input = Object.fromEntries(Object.entries(options.input!).filter(hasTypes))
    },
    // The entries that must be CommonJS: one for Jest, and one for older versions of Babel.
    'rollup:done'() {
      for (const name of ['register', 'babel']) copyFileSync(`src/${name}.cjs`, `dist/${name}.cjs`)
      for (const ending of ['cts', 'mts']) writeFileSync(`dist/register.d.${ending}`, 'export {}\n')
      const ofModule = `typeof import('./babel.mjs', { with: { 'resolution-mode': 'import' } }).default`
      writeFileSync('dist/babel.d.cts', `declare const plugin: ${ofModule}\nexport = plugin\n`)
    },
  },
  declaration: process.env.SKIP_TYPES ? false : 'node16',
  failOnWarn: !process.env.SKIP_TYPES,
  rollup: { esbuild: { target: 'node20' }, output: { manualChunks: chunkOf } },
})
