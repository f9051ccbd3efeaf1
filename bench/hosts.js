// Each bundler, and each way to get aliases in it. `none` builds the app that has relative paths.
import { createRequire } from 'node:module'
import path from 'node:path'
import { FLOORS } from './floor.js'

const require = createRequire(import.meta.url)
const extensions = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.json']
const extensionAlias = {
  '.js': ['.ts', '.tsx', '.js'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
}

async function ours(way, entry, options) {
  if (way in FLOORS) return [FLOORS[way][entry]]
  if (way !== 'unplugin-aliases') return []
  const { default: aliases } = await import(`../dist/${entry}.mjs`)
  return [aliases(options)]
}

export async function viteConfig(way, { root, options, plugins = [] }) {
  const own =
    way === 'vite-tsconfig-paths' ? [(await import(way)).default({ loose: true })] : await ours(way, 'vite', options)
  return {
    root,
    plugins: [...own, ...plugins],
    configFile: false,
    logLevel: 'silent',
    resolve: { tsconfigPaths: way === 'built-in' },
  }
}

function nearestConfig(folder) {
  const found = ['tsconfig.json', 'jsconfig.json']
    .map(name => path.join(folder, name))
    .find(require('node:fs').existsSync)
  return found ?? (folder === path.dirname(folder) ? undefined : nearestConfig(path.dirname(folder)))
}

/** For webpack and Rspack. */
export async function compilerFor(host, way, { root, entry, out, hasTypes }, more) {
  const resolve = { extensions, extensionAlias }
  const configFile = nearestConfig(root)
  if (way === 'built-in' && host === 'webpack')
    resolve.tsconfig = configFile?.endsWith('jsconfig.json') ? configFile : true
  if (way === 'built-in' && host === 'rspack' && configFile) resolve.tsConfig = { configFile, references: 'auto' }
  if (way === 'tsconfig-paths-webpack-plugin' && configFile)
    resolve.plugins = [new (require(way).TsconfigPathsPlugin)({ configFile, extensions, silent: true })]
  const stripping =
    host === 'webpack'
      ? { loader: require.resolve('./strip-types.cjs') }
      : { loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } } }
  const bundler = host === 'webpack' ? require('webpack') : (await import('@rspack/core')).rspack
  return bundler({
    mode: 'none',
    context: root,
    entry,
    output: { path: path.dirname(out), filename: path.basename(out), library: { type: 'commonjs2' } },
    module: {
      rules: [{ test: /\.tsx$/, type: 'javascript/auto' }, ...(hasTypes ? [{ test: /\.ts$/, ...stripping }] : [])],
    },
    resolve,
    plugins: await ours(way, host),
    ...more,
  })
}

async function compile(host, way, job) {
  const compiler = await compilerFor(host, way, job)
  return new Promise((resolve, reject) =>
    compiler.run((error, stats) =>
      compiler.close(() =>
        error || stats.hasErrors() ? reject(error ?? new Error(stats.toString('errors-only'))) : resolve(),
      ),
    ),
  )
}

async function write(bundle, out) {
  await bundle.write({ file: out, format: 'cjs', exports: 'named' })
  await bundle.close()
}

function onwarn({ code, message }) {
  if (code === 'UNRESOLVED_IMPORT') throw new Error(message)
}

export const hosts = {
  vite: {
    ways: ['built-in', 'vite-tsconfig-paths', 'unplugin-aliases'],
    async build(way, job) {
      const { entry, out } = job
      const lib = { entry, formats: ['cjs'], fileName: () => path.basename(out) }
      const build = {
        minify: false,
        outDir: path.dirname(out),
        emptyOutDir: false,
        reportCompressedSize: false,
        lib,
        rolldownOptions: { output: { exports: 'named' } },
      }
      await (await import('vite')).build({ ...(await viteConfig(way, job)), build })
    },
  },
  rollup: {
    ways: ['rollup-plugin-tsconfig-paths', 'unplugin-aliases'],
    async build(way, { root, entry, out, hasTypes }) {
      const plugins = await ours(way, 'rollup')
      if (way === 'rollup-plugin-tsconfig-paths' && nearestConfig(root))
        plugins.push((await import(way)).default({ tsConfigPath: nearestConfig(root), logLevel: 'none' }))
      if (way !== 'none' || hasTypes)
        plugins.push((await import('@rollup/plugin-node-resolve')).nodeResolve({ extensions }))
      if (hasTypes)
        plugins.push({
          name: 'esbuild',
          transform: (code, id) => (id.endsWith('.ts') ? require('./strip-types.cjs')(code) : null),
        })
      await write(await (await import('rollup')).rollup({ input: entry, plugins, onwarn }), out)
    },
  },
  webpack: {
    ways: ['built-in', 'tsconfig-paths-webpack-plugin', 'unplugin-aliases'],
    build: (way, job) => compile('webpack', way, job),
  },
  rolldown: {
    ways: ['built-in', 'unplugin-aliases'],
    async build(way, { root, entry, out }) {
      const plugins = await ours(way, 'rolldown')
      await write(await (await import('rolldown')).rolldown({ cwd: root, input: entry, plugins, onwarn }), out)
    },
  },
  rspack: {
    ways: ['built-in', 'unplugin-aliases'],
    build: (way, job) => compile('rspack', way, job),
  },
  esbuild: {
    ways: ['built-in', 'unplugin-aliases'],
    async build(way, { root, entry, out }) {
      const plugins = await ours(way, 'esbuild')
      const esbuild = await import('esbuild')
      await esbuild.build({
        absWorkingDir: root,
        entryPoints: [entry],
        outfile: out,
        bundle: true,
        format: 'cjs',
        logLevel: 'silent',
        plugins,
      })
    },
  },
}
