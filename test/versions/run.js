// Takes the packed package through the tests with other versions of Node and the hosts: `node run.js [set] [test filters]`.
import { execFileSync, execSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const repository = path.join(import.meta.dirname, '../..')
const BUNDLERS = [
  ...[
    'cases',
    'imports',
    'esbuild',
    'failures',
    'styles',
    'computed',
    'watch',
    'many',
    'host-tsconfig',
    'twin.property',
    'vite/server',
    'vite/reloads',
  ].map(name => `test/bundlers/${name}.`),
  'test/transpile/transpile.',
]
const SETS = {
  newest: [...BUNDLERS, 'test/tools/node.', 'test/tools/babel.', 'test/tools/stylex.', 'test/cli/rewrite.'],
  // The tests beyond the bundlers' are those that reach the rest of our dependencies, which this set has at their floors.
  oldest: [...BUNDLERS, 'test/floors.'],
  // The very releases that we name as the oldest. Many tools that the other tests use do not run with them.
  first: ['test/bundlers/cases.', 'test/bundlers/twin.property.', 'test/first-releases.'],
}
const { dependencies } = JSON.parse(fs.readFileSync(path.join(repository, 'package.json'), 'utf8'))
/** The first version that each range names is its floor. */
const floors = Object.fromEntries(
  Object.entries(dependencies).map(([name, range]) => [name, /\d+\.\d+\.\d+/.exec(range)[0]]),
)
const [only, ...filters] = process.argv.slice(2)

for (const name of only ? [only] : Object.keys(SETS)) {
  // Outside the checkout, so that none of its packages can be found by mistake.
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), `aliases-${name}-`))
  const npm = (command, cwd = folder) =>
    execSync(`npm ${command} --loglevel error`, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
  try {
    console.log(`\nThe ${name} hosts`)
    fs.cpSync(path.join(import.meta.dirname, name), folder, { recursive: true })
    fs.cpSync(path.join(repository, 'test'), path.join(folder, 'test'), {
      recursive: true,
      filter: source => !/(?:node_modules|frameworks|installs|servers|versions)$/.test(source),
    })
    fs.copyFileSync(path.join(repository, 'vitest.config.js'), path.join(folder, 'vitest.config.js'))
    if (name === 'oldest')
      npm(`pkg set --json ${JSON.stringify(`overrides=${JSON.stringify({ 'unplugin-aliases': floors })}`)}`)
    npm(`pack --ignore-scripts --pack-destination "${folder}"`, repository)
    npm(`install --prefer-offline --legacy-peer-deps ./${fs.readdirSync(folder).find(file => file.endsWith('.tgz'))}`)
    const ownNode = path.join(folder, 'node_modules/node/bin', path.basename(process.execPath))
    const node = fs.existsSync(ownNode) ? ownNode : process.execPath
    const env = { ...process.env, PATH: path.dirname(node) + path.delimiter + process.env.PATH }
    if (name === 'oldest') env.FLOORS = JSON.stringify(floors)
    // webpack 5.0 hashes with MD4.
    if (name === 'first') Object.assign(env, { FIRST_RELEASES: '1', NODE_OPTIONS: '--openssl-legacy-provider' })
    execFileSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...(filters.length ? filters : SETS[name])], {
      cwd: folder,
      env,
      stdio: 'inherit',
    })
  } catch {
    process.exitCode = 1
  } finally {
    if (process.env.KEEP) console.log(`Kept ${folder}`)
    else fs.rmSync(folder, { recursive: true, force: true })
  }
}
