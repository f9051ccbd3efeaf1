// Needs `npm run playground` to have run: it installs the playground and makes the four builds.
import fs from 'node:fs'
import path from 'node:path'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { openPage, serve } from '../support/browser.js'
import { createProject, repository } from '../support/project.js'

const playground = path.join(repository, 'playground')
const FILES = [
  'apps/shop/src/labels.ts',
  'packages/ui/src/labels.ts',
  'shared/money.ts',
  'apps/shop/src/themes/day/colors.ts',
  'apps/shop/src/config.ts',
]

const filesOn = page => page.locator('td:last-child').allTextContents()
const eventually = read => expect.poll(() => read().catch(() => undefined), { timeout: 30_000 })

test.for(['vite', 'rollup', 'webpack', 'esbuild'])(
  'the %s build shows the files, and its hooks work',
  async bundler => {
    const page = await openPage()
    await page.goto(await serve(path.join(playground, 'apps/shop/dist', bundler)))
    await eventually(() => filesOn(page)).toEqual(FILES)
    await page.locator('button').first().click()
    expect(await page.locator('.card').first().innerText()).toMatch(/€8\.50[^]*1 in your cart/)
    expect(page.errors).toEqual([])
    if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${bundler}.png`) })
  },
)

test('the dev server swaps outside components in place, and follows a tsconfig edit', async () => {
  const project = createProject({})
  fs.cpSync(playground, project.dir, {
    recursive: true,
    filter: source => !['node_modules', 'dist'].includes(path.basename(source)),
  })
  project.link('node_modules', path.join(playground, 'node_modules'))
  project.link('apps/shop/node_modules/@playground/ui', 'packages/ui')
  const edit = (name, from, to) => project.write({ [name]: project.read(name).replace(from, to) })
  const server = await createServer({
    root: project.path('apps/shop'),
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0 },
  })
  onTestFinished(() => server.close())
  await server.listen()

  const page = await openPage()
  let loads = 0
  page.on('load', () => loads++)
  await page.goto(server.resolvedUrls.local[0])
  await eventually(() => filesOn(page)).toEqual(FILES)
  await page.locator('button').first().click()
  const card = () => page.locator('.card').first().innerText()

  edit('packages/ui/src/Card.tsx', 'in your cart', 'in your basket')
  await eventually(card).toContain('1 in your basket')
  edit('shared/Price.tsx', '{total(cents)}', 'only {total(cents)}')
  await eventually(card).toMatch(/only €8\.50[^]*1 in your basket/)
  expect(loads).toBe(1)

  edit('apps/shop/tsconfig.json', 'themes/day', 'themes/night')
  await eventually(() => filesOn(page)).toEqual(FILES.map(file => file.replace('day', 'night')))
  expect(page.errors).toEqual([])
  if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, 'dev.png') })
})
