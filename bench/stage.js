// A Vite build in which Babel compiles the outside sources: through our stage, or through @rollup/plugin-babel.
import fs from 'node:fs'
import path from 'node:path'
import { hosts } from './hosts.js'

export function addBabelConfig({ root, top }) {
  fs.symlinkSync(
    path.join(import.meta.dirname, '../node_modules/@babel'),
    path.join(top, 'node_modules/@babel'),
    'junction',
  )
  const presets = [['@babel/preset-env', { targets: 'chrome 70' }], '@babel/preset-typescript']
  fs.writeFileSync(path.join(root, 'babel.config.json'), JSON.stringify({ presets }))
}

export async function buildWithBabel({ way, job }) {
  if (way === 'stage') return hosts.vite.build('unplugin-aliases', job)
  const { babel } = await import('@rollup/plugin-babel')
  const plugin = babel({
    babelHelpers: 'inline',
    extensions: ['.ts'],
    include: `${job.top}/packages/**`,
    exclude: `${job.root}/**`,
  })
  return hosts.vite.build('unplugin-aliases', { ...job, options: { transpile: false }, plugins: [plugin] })
}
