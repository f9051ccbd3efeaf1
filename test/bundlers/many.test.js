import path from 'node:path'
import { expect, test } from 'vitest'
import {
  build,
  compilers,
  configs,
  evaluate,
  HOSTS,
  jobFor,
  problemsOf,
  require,
  startVite,
} from '../support/bundlers.js'
import { createProject, majorOf, markers, tsconfig } from '../support/project.js'

// One shared file, whose `@/name` is each app's own.
const app = name => ({
  [`${name}/package.json`]: { name },
  [`${name}/tsconfig.json`]: tsconfig({ paths: { '@/*': ['./src/*'] } }),
  [`${name}/entry.js`]: `export { default } from '../shared/name.js'`,
  ...markers(`${name}/src/name.js`),
})
const twoApps = () =>
  createProject({ ...app('one'), ...app('two'), 'shared/name.js': `export { default } from '@/name'` })
const OWN = [{ file: 'one/src/name.js' }, { file: 'two/src/name.js' }]

const byPlatform = {
  'package.json': { name: 'app', imports: { '#env': { browser: './browser', node: './node' } } },
  ...markers('browser.js', 'node.js'),
  'entry.js': `export { default } from '#env'`,
}

// Vite 5 keeps the modules that it is loading in one table for all servers.
test.for(HOSTS.filter(host => host !== 'vite-dev' || majorOf('vite') > 5))(
  '%s: two instances with different roots, at once',
  async host => {
    const project = twoApps()
    const results = await Promise.all(
      ['one', 'two'].map(project.path).map(root => build(host, { root }, { options: { root } })),
    )
    expect(results.map(({ value }) => value)).toEqual(OWN)
  },
)

test.for(['webpack', 'rspack'])('%s: one instance in a multi-compiler', async host => {
  const plugin = require(`unplugin-aliases/${host}`)()
  const apps = twoApps()
  const platforms = createProject(byPlatform)
  const jobs = [
    ...['one', 'two'].map(name => jobFor({ root: apps.path(name) }, { plugin })),
    ...['web', 'node'].map(target =>
      jobFor(platforms, { plugin, config: { target }, out: path.join(platforms.root, target, 'bundle.cjs') }),
    ),
  ]
  const stats = await new Promise((resolve, reject) =>
    compilers[host](jobs.map(configs[host])).run((error, result) => (error ? reject(error) : resolve(result))),
  )
  expect(problemsOf(stats).error).toBeUndefined()
  expect(jobs.map(({ out }) => evaluate(out))).toEqual([...OWN, { file: 'browser.js' }, { file: 'node.js' }])
})

test("Vite's client and server environments", async () => {
  const job = jobFor(createProject(byPlatform))
  const server = await startVite(job)
  const [client, ssr] = await Promise.all([server.transformRequest('/entry.js'), server.ssrLoadModule(job.entry)])
  expect(client.code).toContain('"/browser.js"')
  expect(ssr.default).toEqual({ file: 'node.js' })
})
