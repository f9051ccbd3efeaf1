// The generated app that every benchmark uses: 25 packages, each module importing its children and four random later modules.
import fs from 'node:fs'
import path from 'node:path'

/**
 * Shape `app` has one tsconfig with an alias per package. In `monorepo` each package also has its own, with `~/*`.
 * Shape `relative` is the same app with complete relative paths.
 */
export function generateApp(root, { shape, modules, packages = 25, functions = 0 }) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true })
    fs.writeFileSync(path.join(root, name), text)
  }
  const packageOf = index => Math.floor((index * packages) / modules)
  const inPackage = index => `d${Math.floor(index / 20)}/m${index}`
  const fileOf = index => `packages/p${packageOf(index)}/src/${inPackage(index)}.ts`
  const specifier = (from, to) => {
    if (shape === 'relative')
      return `./${path.posix.relative(path.posix.dirname(fileOf(from)), fileOf(to))}`.replace('./../', '../')
    return shape === 'monorepo' && packageOf(from) === packageOf(to)
      ? `~/${inPackage(to)}`
      : `@p${packageOf(to)}/${inPackage(to)}`
  }
  const config = (prefix, own) => {
    const paths = Object.fromEntries(Array.from({ length: packages }, (_, p) => [`@p${p}/*`, [`${prefix}p${p}/src/*`]]))
    return JSON.stringify({ compilerOptions: shape === 'relative' ? {} : { paths: { ...paths, ...own } } })
  }

  const body = Array.from(
    { length: functions },
    (_, index) =>
      `export function f${index}(items: number[], limit = ${index}): number {\n  return items.filter(item => item > limit).reduce((sum, item) => sum + item, 0)\n}\n`,
  ).join('')
  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const imports = []
  for (let index = 0; index < modules; index++) {
    const later = () => index + 1 + Math.floor(random() * (modules - index))
    const targets = [
      ...new Set([index * 3 + 1, index * 3 + 2, index * 3 + 3, later(), later(), later(), later()]),
    ].filter(to => to < modules)
    const lines = targets.map(to => `import v${to} from '${specifier(index, to)}'\n`)
    write(
      fileOf(index),
      `${lines.join('')}${body}export default (${[index, ...targets.map(to => `v${to}`)].join(' + ')}) % 1000003`,
    )
    for (const to of targets)
      imports.push([specifier(index, to), path.join(root, fileOf(index)), path.join(root, fileOf(to))])
  }
  write('package.json', '{ "name": "bench", "workspaces": ["packages/*"] }')
  write('tsconfig.json', config('./packages/', {}))
  for (let p = 0; shape === 'monorepo' && p < packages; p++) {
    write(`packages/p${p}/package.json`, `{ "name": "p${p}" }`)
    write(`packages/p${p}/tsconfig.json`, config('../', { '~/*': ['./src/*'] }))
  }
  return { root, entry: path.join(root, fileOf(0)), out: path.join(root, 'dist/out.cjs'), imports }
}
