import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { repository } from './support/project.js'

const LINK = /\]\(([^)\s]+)\)/g
const CODE_BLOCK = /^```[^]*?^```/gm
const HEADING = /^#+ (.*)$/gm
/** A page that a source names in a message or a comment. */
const NAMED_PAGE = /\bdocs\/[\w/-]+\.md(?:#[\w-]+)?/g

const read = file => fs.readFileSync(path.join(repository, file), 'utf8')
const filesIn = (folder, recursive, ending) =>
  fs
    .readdirSync(path.join(repository, folder), { recursive })
    .filter(name => name.endsWith(ending))
    .map(name => path.join(folder, name))

/** The anchors that GitHub gives the headings of a page. */
const anchorsOf = page =>
  [...read(page).replace(CODE_BLOCK, '').matchAll(HEADING)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

function isBroken(link, from) {
  const [name, anchor] = link.split('#')
  const file = name ? path.join(path.dirname(from), name) : from
  return !fs.existsSync(path.join(repository, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor))
}

test.for([...filesIn('.', false, '.md'), ...filesIn('docs', true, '.md')])(
  'each link in %s leads to a file and a heading',
  page => {
    const links = [...read(page).replace(CODE_BLOCK, '').matchAll(LINK)].map(([, link]) => link)
    expect(links.filter(link => !link.startsWith('https://') && isBroken(link, page))).toEqual([])
  },
)

test('each page that the sources name exists', () => {
  const links = filesIn('src', true, '.ts').flatMap(file => read(file).match(NAMED_PAGE) ?? [])
  expect(links.length).toBeGreaterThan(0)
  expect(links.filter(link => isBroken(link, 'README.md'))).toEqual([])
})
