// Each bundler, and each way to get aliases in it. `none` builds the app that has relative paths.
import { createRequire } from 'node:module'
import path from 'node:path'

const require = createRequire(import.meta.url)
const extensions = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.json']
const extensionAlias = {
  '.js': ['.ts', '.tsx', '.js'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
}

async function ours(way, entry) {
  if (!way.startsWith('unplugin-aliases')) return []
  const { default: aliases } = await import(`../dist/${entry}.mjs`)
  return [aliases()]
}

function nearestConfig(folder) {
  const found = ['tsconfig.json', 'jsconfig.json']
    .map(name => path.join(folder, name))
    .find(require('node:fs').existsSync)
  return found ?? (folder === path.dirname(folder) ? undefined : nearestConfig(path.dirname(folder)))
}

function compile(bundler, config, { root, entry, out }) {
  const output = { path: path.dirname(out), filename: path.basename(out), library: { type: 'commonjs2' } }
  const compiler = bundler({
    mode: 'none',
    context: root,
    entry,
    output,
    module: { rules: [{ test: /\.tsx$/, type: 'javascript/auto' }] },
    ...config,
  })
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
    async build(way, { root, entry, out }) {
      const plugins =
        way === 'vite-tsconfig-paths'
          ? [(await import('vite-tsconfig-paths')).default({ loose: true })]
          : await ours(way, 'vite')
      const lib = { entry, formats: ['cjs'], fileName: () => path.basename(out) }
      const build = {
        minify: false,
        outDir: path.dirname(out),
        emptyOutDir: false,
        reportCompressedSize: false,
        lib,
        rolldownOptions: { output: { exports: 'named' } },
      }
      await (
        await import('vite')
      ).build({
        root,
        plugins,
        configFile: false,
        logLevel: 'silent',
        resolve: { tsconfigPaths: way === 'built-in' },
        build,
      })
    },
  },
  rollup: {
    ways: ['rollup-plugin-tsconfig-paths', 'unplugin-aliases'],
    async build(way, { root, entry, out }) {
      const plugins = await ours(way, 'rollup')
      if (way === 'rollup-plugin-tsconfig-paths' && nearestConfig(root))
        plugins.push((await import(way)).default({ tsConfigPath: nearestConfig(root), logLevel: 'none' }))
      if (way !== 'none') plugins.push((await import('@rollup/plugin-node-resolve')).nodeResolve({ extensions }))
      await write(await (await import('rollup')).rollup({ input: entry, plugins, onwarn }), out)
    },
  },
  webpack: {
    ways: ['built-in', 'tsconfig-paths-webpack-plugin', 'unplugin-aliases'],
    async build(way, job) {
      const config = { resolve: { extensions, extensionAlias }, plugins: await ours(way, 'webpack') }
      const configFile = nearestConfig(job.root)
      if (way === 'built-in') config.resolve.tsconfig = configFile?.endsWith('jsconfig.json') ? configFile : true
      if (way === 'tsconfig-paths-webpack-plugin' && configFile)
        config.resolve.plugins = [new (require(way).TsconfigPathsPlugin)({ configFile, extensions, silent: true })]
      await compile(require('webpack'), config, job)
    },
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
    async build(way, job) {
      const config = { resolve: { extensions, extensionAlias }, plugins: await ours(way, 'rspack') }
      if (way === 'built-in' && nearestConfig(job.root))
        config.resolve.tsConfig = { configFile: nearestConfig(job.root), references: 'auto' }
      await compile((await import('@rspack/core')).rspack, config, job)
    },
  },
  esbuild: {
    ways: ['built-in', 'unplugin-aliases'],
    async build(way, { root, entry, out }) {
      const plugins = await ours(way, 'esbuild')
      await (
        await import('esbuild')
      ).build({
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
