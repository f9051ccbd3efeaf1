import { readdirSync } from 'node:fs'
import { basename } from 'node:path'
import { defineBuildConfig } from 'unbuild'

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })

export default defineBuildConfig({
  entries: [
    ...sources.filter(file => /^[\w-]+\.ts$/.test(file)).map(file => ({ input: `src/${file}`, name: basename(file, '.ts') })),
    // Files that a host loads by path, such as loaders. They are found through `#internal/*`.
    ...sources.filter(file => file.endsWith('.entry.ts')).map(file => ({ input: `src/${file}`, name: `internal/${basename(file, '.entry.ts')}` })),
  ],
  declaration: process.env.SKIP_TYPES ? false : 'node16',
  failOnWarn: !process.env.SKIP_TYPES,
  rollup: { esbuild: { target: 'node20' } },
})
