// The bundlers that `init` knows, and where each keeps its aliases.
import type { Package } from '../package.ts'
import type { TargetReader } from '../rows.ts'
import type { Row } from '../setup.ts'
import type { Value } from '../syntax/value.ts'
import type { Tool } from './common.ts'
import { NAME } from '../../../common/errors.ts'
import { contains, join, resolveFrom, toPath } from '../../../common/paths.ts'
import { absoluteOnly, relativeTo, tsconfigRow } from '../rows.ts'
import { rollupRows, webpackRows } from './alias-tables.ts'

export interface Bundler extends Tool {
  entry: string
  /** The commands that read this bundler's config. */
  programs: string[]
  rowsOf: (config: Value, owner: Package) => Row[]
  /** The rows for the bundler's own reading of a tsconfig. */
  builtInOf?: (config: Value, owner: Package) => Row[]
}

const bundler = (name: string, entry: string, rest: Omit<Bundler, 'name' | 'entry' | 'line'>): Bundler => ({
  name,
  entry,
  line: `import aliases from '${NAME}/${entry}', and plugins: [aliases()]`,
  ...rest,
})

const resolveAlias = (config: Value): Row[] => webpackRows(config.get('resolve', 'alias'), absoluteOnly)

const eachTsconfig = (config: Value): Row[] => [tsconfigRow('tsconfig', config.place)]

export const RSBUILD = bundler('Rsbuild', 'rsbuild', {
  programs: ['rsbuild'],
  needs: ['@rsbuild/core', 'Rspack'],
  rowsOf: (config, { folder }) =>
    ['resolve', 'source'].flatMap(key => webpackRows(config.get(key, 'alias'), relativeTo(folder))),
  builtInOf(config, { folder }) {
    const path = resolveFrom(folder, config.get('source', 'tsconfigPath').text ?? 'tsconfig.json')
    return [tsconfigRow('tsconfig', config.place, path), ...eachTsconfig(config)]
  },
})
export const VITE = bundler('Vite', 'vite', { programs: ['vite'], needs: ['vite', 'Vite'], rowsOf: viteRows })
export const BUNDLERS = [
  VITE,
  { ...VITE, name: 'Vitest', programs: ['vitest'] },
  bundler('webpack', 'webpack', {
    programs: ['webpack', 'webpack-cli', 'webpack-dev-server'],
    needs: ['webpack', 'webpack'],
    rowsOf: resolveAlias,
  }),
  bundler('Rspack', 'rspack', { programs: ['rspack'], needs: ['@rspack/core', 'Rspack'], rowsOf: resolveAlias }),
  RSBUILD,
  bundler('Rollup', 'rollup', { programs: ['rollup'], needs: ['rollup', 'Rollup'], rowsOf: () => [] }),
  bundler('Rolldown', 'rolldown', {
    programs: ['rolldown'],
    needs: ['rolldown', 'Rolldown'],
    rowsOf: resolveAlias,
    builtInOf: eachTsconfig,
  }),
]
export const ESBUILD = bundler('esbuild', 'esbuild', {
  programs: [],
  needs: ['esbuild', 'esbuild'],
  rowsOf: (config, { folder }) => webpackRows(config.get('alias'), relativeTo(folder)),
  builtInOf: eachTsconfig,
})

function viteRows(config: Value, owner: Package): Row[] {
  const tables = [config.get('test', 'alias'), config.get('resolve', 'alias')]
  // If a spread hides both tables, it is reported once.
  const distinct = tables.every(table => table.isUnknown) ? tables.slice(1) : tables
  return distinct.flatMap(table => rollupRows(table, viteTargets(config.get('root'), owner)))
}

/** Reads Vite's targets, where `/src` is a folder of the root. */
export function viteTargets(option: Value, { folder, workspace }: Package): TargetReader {
  const root = resolveFrom(folder, option.text ?? '.')
  return (text, importer) => {
    const startsAtRoot =
      text[0] === '/' && !contains(root, toPath(text)) && workspace.disk.isFolder(join(root, text.split('/')[1]))
    return startsAtRoot ? join(root, text) : absoluteOnly(text, importer)
  }
}
