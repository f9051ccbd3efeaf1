// Windows and macOS, simulated over a real folder: other roots and separators, and names that match in any case.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { Session } from '../../../src/bundlers/shared/session.ts'
import { twinOf } from '../../../src/bundlers/shared/twin.ts'
import { dirname, relative, toNative } from '../../../src/common/paths.ts'
import { Engine } from '../../../src/core/engine.ts'
import { nodeSystem } from '../../../src/core/disk/system.ts'
import { fileOffer } from '../../../src/host/offers.ts'
import { spelledFor, spelledForApp } from '../../../src/host/spelling.ts'
import { casesFor, writeCase } from '../../support/cases.js'
import { createProject, markers, tsconfig } from '../../support/project.js'

function simulate(folder, top) {
  const windows = !top.startsWith('/')
  const style = windows ? path.win32 : path.posix
  const fold = name => name.normalize().toLowerCase()
  const toReal = virtual => {
    if (windows && virtual.includes('/')) throw new Error(`${virtual} is not a native path`)
    const inside = path.win32.relative(top, virtual)
    if (inside.startsWith('..') || path.win32.isAbsolute(inside)) return path.join(folder, 'nowhere')
    return inside.split('\\').reduce((above, name) => {
      const names = fs.statSync(above, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(above) : []
      return path.join(above, names.find(known => fold(known) === fold(name)) ?? name)
    }, folder)
  }
  const toVirtual = real => style.join(top, path.relative(folder, real))
  const calls = Object.fromEntries(
    ['list', 'stat', 'read'].map(name => [name, virtual => nodeSystem[name](toReal(virtual))]),
  )
  return {
    toVirtual,
    system: {
      windows,
      ignoresCase: true,
      cwd: () => top,
      ...calls,
      realpath: virtual => toVirtual(fs.realpathSync(toReal(virtual))),
    },
  }
}

/** The engine as an adapter uses it: ids are converted on their way in, and paths on their way out. */
function forHost(engine, { windows }) {
  const pathOf = id => engine.splitId(id)[0]
  const native = path => path && toNative(path, windows)
  return {
    resolve(specifier, id) {
      const answer = engine.resolve(specifier, pathOf(id))
      return answer && { ...answer, path: native(answer.path), from: native(answer.from) }
    },
    importer: id => engine.importer(pathOf(id)),
    invalidate: id => engine.invalidate(pathOf(id)),
  }
}

const SYSTEMS = [
  ['a drive', 'C:\\Users\\Ada\\app', file => file],
  [
    'a drive, as Vite and VS Code spell it',
    'C:\\Users\\Ada\\app',
    file => file.replaceAll('\\', '/').replace('C:', 'c:'),
  ],
  ['a drive, with the long-path prefix', 'C:\\Users\\Ada\\app', file => `\\\\?\\${file}`],
  ['the root of a drive', 'D:\\', file => file],
  ['a UNC share', '\\\\server\\share\\app', file => file],
  ['a UNC share, as Vite spells it', '\\\\server\\share\\app', file => file.replaceAll('\\', '/')],
  ['macOS', '/Users/ada/app', file => file],
]

describe.skipIf(process.platform === 'win32').each(SYSTEMS)('on %s', (_, top, spell) => {
  test.for(casesFor('core'))('$name', spec => {
    const project = writeCase({ ...spec, install: [] })
    const { system, toVirtual } = simulate(project.dir, top)
    const here = new Engine({ root: project.root })
    const there = forHost(new Engine({ root: spell(toVirtual(project.root)) }, { system }), system)
    for (const [from, specifier] of spec.imports) {
      const expected = here.resolve(specifier, project.path(from))
      const { kind, path, from: folder } = there.resolve(specifier, spell(toVirtual(project.path(from)))) ?? {}
      expect({ kind, path, folder }, specifier).toEqual({
        kind: expected?.kind,
        path: expected?.path && toVirtual(expected.path),
        folder: expected?.from && toVirtual(expected.from),
      })
    }
  })

  test('every spelling of a file is one module, and a change is noticed under any', () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./SRC/*'] } }, { include: ['Src'] }),
      ...markers('src/ui/Button.ts', 'src/cafe\u0301.ts', 'src/main.ts'),
    })
    const { system, toVirtual } = simulate(project.dir, top)
    const engine = forHost(new Engine({}, { system }), system)
    const importer = spell(toVirtual(project.path('src/main.ts')))
    const reach = specifier => engine.resolve(specifier, importer).path
    expect(new Set(['@/ui/Button', '@/UI/button', '@/ui/BUTTON.js'].map(reach))).toEqual(
      new Set([toVirtual(project.path('src/ui/Button.ts'))]),
    )
    expect(reach('@/caf\u00E9')).toBe(toVirtual(project.path('src/cafe\u0301.ts')))
    expect(engine.importer(importer).scope.owner.reason).toBe('includes')

    expect(reach('@/later')).toBeUndefined()
    project.write(markers('src/later.ts'))
    engine.invalidate(spell(toVirtual(project.path('src/later.ts'))))
    expect(reach('@/later')).toBe(toVirtual(project.path('src/later.ts')))
  })

  test('the transpile stage and relative imports use the same paths', () => {
    const project = createProject(markers('site/main.ts', 'site-kit/tag.ts', 'site/node_modules/dep/index.js'), {
      root: 'site',
    })
    const { system, toVirtual } = simulate(project.dir, top)
    const id = name => spell(toVirtual(project.path(name)))
    const session = new Session({}, { root: id('site'), system })
    const pathOf = id => session.engine.splitId(id)[0]
    expect(
      ['site/main.ts', 'SITE/main.ts', 'site-kit/tag.ts', 'site/node_modules/dep/index.js'].map(name =>
        session.transpiler.takes(pathOf(id(name))),
      ),
    ).toEqual([false, false, true, false])
    expect(relative(dirname(pathOf(`${id('site/main.ts')}?v=1`)), pathOf(id('site-kit/tag.ts')))).toBe(
      '../site-kit/tag.ts',
    )
  })
})

test.skipIf(process.platform === 'win32').for([
  ['C:\\Users\\Ada', 'c:/users/Ada/shop', 'c:/users/Ada'],
  ['\\\\server\\share\\Ada', '//SERVER/share/Ada/shop', '//SERVER/share/Ada'],
  ['/Users/ada', '/users/ada/shop', '/users/ada'],
])('below %s, a path goes out as it was typed in %s', ([top, typed, typedTop]) => {
  const project = createProject({
    'Shop/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], kit: ['../Kit/tag.ts'] } }),
    ...markers('Shop/src/main.ts', 'Shop/src/cart.ts', 'Kit/tag.ts'),
  })
  const session = new Session({}, { root: typed, system: simulate(project.dir, top).system })
  const { engine } = session
  const id = `${typed}/src/main.ts`
  const [importer] = engine.splitId(id)
  const [cart, tag] = ['@/cart', 'kit'].map(specifier => engine.resolve(specifier, importer))
  expect(spelledFor(engine, importer, id, cart.path)).toBe(`${typed}/src/cart.ts`)
  expect(spelledFor(engine, importer, id, tag.path)).toBe(`${typedTop}/Kit/tag.ts`)
  expect(spelledFor(engine, engine.splitId(`${typedTop}/Kit/tag.ts`)[0], id, cart.path)).toBe(`${typed}/src/cart.ts`)
  expect(spelledForApp(engine, cart.path)).toBe(`${typed}/src/cart.ts`)
  expect(twinOf(session, fileOffer(cart), importer)).toBe('./cart.ts')
})

test.runIf(process.platform === 'linux')('where case matters, a folder in another case keeps its name', () => {
  const project = createProject(markers('shop/main.ts', 'Shop/cart.ts'), { links: { linked: 'shop' } })
  const engine = new Engine({ root: project.root })
  const cart = project.path('Shop/cart.ts')
  for (const importer of ['shop/main.ts', 'linked/main.ts'].map(project.path))
    expect(spelledFor(engine, importer, importer, cart)).toBe(cart)
})

test.runIf(process.platform === 'linux')('where case matters, another spelling is a miss', () => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    ...markers('src/Button.ts'),
  })
  expect(new Engine({ root: project.root }).resolve('@/button', project.path('main.ts')).kind).toBe('missing')
})
