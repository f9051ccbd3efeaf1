// The generated app that every benchmark uses: 25 packages, each module importing its children and four random later modules.
import fs from 'node:fs'
import path from 'node:path'

const LIBRARIES = 15

/** About 2 KB of TypeScript that no bundler can drop. */
function bodyOf(index) {
  const reducer =
    part => `function tally${part}(orders: Order[], { floor = ${index + part}, region = 'zone ${part}' } = {}): Order[] {
  const byKey = new Map<string, Order>()
  for (const order of orders.filter(({ amount }) => amount > floor)) {
    const key = \`\${region}/\${order.customer ?? 'guest'}\`
    byKey.set(key, { ...order, amount: order.amount + (byKey.get(key)?.amount ?? 0) })
  }
  return [...byKey.values()].sort((first, second) => second.amount - first.amount)
}\n`
  const parts = [0, 1, 2, 3, 4]
  return `import * as library from 'library${index % LIBRARIES}'
interface Order { customer?: string, amount: number }
${parts.map(reducer).join('')}globalThis.keep?.(library, ${parts.map(part => `tally${part}`).join(', ')})\n`
}

/** As many installed modules as sources. One in four imports another package. */
function writeLibraries(write, modules) {
  const parts = Array.from({ length: Math.ceil(modules / LIBRARIES) }, (_, part) => part)
  for (let library = 0; library < LIBRARIES; library++) {
    const folder = `node_modules/library${library}`
    write(
      `${folder}/package.json`,
      JSON.stringify({ name: `library${library}`, type: 'module', exports: './index.js' }),
    )
    write(`${folder}/index.js`, parts.map(part => `export * from './f${part}.js'\n`).join(''))
    write(`${folder}/f0.js`, `export const f0 = value => value * ${library}`)
    for (const part of parts.slice(1)) {
      const from = library && part % 4 === 0 ? 'library0' : './f0.js'
      write(
        `${folder}/f${part}.js`,
        `import { f0 } from '${from}'\nexport const f${part} = value => f0(value) + ${part}`,
      )
    }
  }
}

/**
 * Shape `app` has one tsconfig with an alias per package. In `monorepo` each package also has its own, with `~/*`.
 * `workspace` is the monorepo built from its first package, so that the others lie outside the root.
 * `isRelative` writes the same app with complete relative paths. A `bare` one has only imports, and nothing installed.
 */
export function generateApp(top, { shape, modules, packages = 25, isRelative = false, isBare = false }) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(top, name)), { recursive: true })
    fs.writeFileSync(path.join(top, name), text)
  }
  const hasPackages = shape !== 'app'
  const packageOf = index => Math.floor((index * packages) / modules)
  const inPackage = index => `d${Math.floor(index / 20)}/m${index}`
  const fileOf = index => `packages/p${packageOf(index)}/src/${inPackage(index)}.ts`
  const specifier = (from, to) => {
    if (isRelative)
      return `./${path.posix.relative(path.posix.dirname(fileOf(from)), fileOf(to))}`.replace('./../', '../')
    return hasPackages && packageOf(from) === packageOf(to)
      ? `~/${inPackage(to)}`
      : `@p${packageOf(to)}/${inPackage(to)}`
  }
  const config = (prefix, own) => {
    const paths = Object.fromEntries(Array.from({ length: packages }, (_, p) => [`@p${p}/*`, [`${prefix}p${p}/src/*`]]))
    return JSON.stringify({ compilerOptions: isRelative ? {} : { paths: { ...paths, ...own } } })
  }

  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const imports = []
  for (let index = 0; index < modules; index++) {
    const later = () => index + 1 + Math.floor(random() * (modules - index))
    const children = [1, 2, 3].map(step => index * 3 + step)
    const targets = [...new Set([...children, later(), later(), later(), later()])].filter(to => to < modules)
    const lines = targets.map(to => `import v${to} from '${specifier(index, to)}'\n`)
    const sum = [index, ...targets.map(to => `v${to}`)].join(' + ')
    write(fileOf(index), `${lines.join('')}${isBare ? '' : bodyOf(index)}export default (${sum}) % 1000003`)
    for (const to of targets)
      imports.push([specifier(index, to), path.join(top, fileOf(index)), path.join(top, fileOf(to))])
  }
  if (!isBare) writeLibraries(write, modules)
  write('package.json', '{ "name": "bench", "workspaces": ["packages/*"] }')
  write('tsconfig.json', config('./packages/', {}))
  for (let p = 0; hasPackages && p < packages; p++) {
    write(`packages/p${p}/package.json`, `{ "name": "p${p}" }`)
    write(`packages/p${p}/tsconfig.json`, config('../', { '~/*': ['./src/*'] }))
  }
  return {
    top,
    root: shape === 'workspace' ? path.join(top, 'packages/p0') : top,
    entry: path.join(top, fileOf(0)),
    leaf: path.join(top, fileOf(modules - 1)),
    out: path.join(top, 'dist/out.cjs'),
    hasTypes: !isBare,
    imports,
  }
}
