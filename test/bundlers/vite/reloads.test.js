// What the dev server tells the page when files come and go.
import { expect, test } from 'vitest'
import { jobFor, startVite } from '../../support/bundlers.js'
import { createProject, markers, tsconfig } from '../../support/project.js'

const WAIT = { timeout: 30_000 }

async function serve(files, resolve) {
  const project = createProject(files)
  const server = await startVite(jobFor(project, { config: { resolve, server: { watch: {} } } }))
  const client = server.environments?.client ?? server
  const reloaded = []
  const { reloadModule } = client
  client.reloadModule = module => {
    reloaded.push(project.relative(module.file))
    return reloadModule.call(client, module)
  }
  const codeOf = async url => (await client.transformRequest(url)).code
  return { project, server, reloaded, codeOf }
}

test('a new neighbour of an aliased file reloads its importer only if Vite prefers it', async () => {
  const { project, server, reloaded, codeOf } = await serve(
    {
      'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      ...markers('src/Button.js', 'src/Card.js'),
      'button.js': `import '@/Button'`,
      'card.js': `import '@/Card'`,
    },
    { extensions: ['.web.js', '.js'] },
  )
  await Promise.all(['/button.js', '/card.js'].map(codeOf))
  await expect.poll(() => server.watcher.getWatched()[project.path('src')], WAIT).toContain('Card.js')
  project.write(markers('src/Button.test.js'))
  await expect.poll(() => server.watcher.getWatched()[project.path('src')], WAIT).toContain('Button.test.js')
  project.write(markers('src/Card.web.js'))
  await expect.poll(() => codeOf('/card.js'), WAIT).toContain('Card.web.js')
  expect(reloaded).toEqual(['card.js'])
})

test.for([
  [
    'a base config',
    { 'jsconfig.json': { extends: 'preset/a.json' } },
    tsconfig({ paths: { theme: ['../../light.js'] } }),
  ],
  [
    'an import map',
    { 'package.json': { 'unplugin-aliases': { importMap: 'node_modules/preset/a.json' } } },
    { imports: { theme: '../../light.js' } },
  ],
])('an edit to %s under node_modules is followed', async ([, files, preset]) => {
  const file = 'node_modules/preset/a.json'
  const { project, codeOf } = await serve({
    ...files,
    ...markers('light.js', 'dark.js'),
    'node_modules/preset/package.json': { name: 'preset' },
    [file]: preset,
    'main.js': `import 'theme'`,
  })
  expect(await codeOf('/main.js')).toContain('/light.js')
  project.write({ [file]: project.read(file).replace('light', 'dark') })
  await expect.poll(() => codeOf('/main.js'), WAIT).toContain('/dark.js')
})
