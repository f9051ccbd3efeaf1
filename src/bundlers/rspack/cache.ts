// Rspack's persistent cache restores resolved imports without asking again, and knows nothing of what our answers rest on.
// So the answers are kept beside it, and the cache gets a new version when one of them no longer holds.
import type { Compiler } from '@rspack/core'
import type { Entry } from '../shared/request-log.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'

interface Saved {
  generation: string
  entries: Entry[]
}

interface PersistentCache {
  type?: string
  version?: string
  name?: string
  storage?: { directory?: string }
}

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

function persistentCacheOf({ options }: Compiler): PersistentCache | undefined {
  // Rspack 1 has it under `experiments`.
  return ([options.cache, (options.experiments as { cache?: unknown }).cache] as (PersistentCache | undefined)[]).find(
    cache => cache?.type === 'persistent',
  )
}

function load(file: string): Saved | undefined {
  try {
    const saved = JSON.parse(fs.readFileSync(file, 'utf8')) as Saved
    return saved.entries.every(entry => Array.isArray(entry.conditions)) ? saved : undefined
  } catch {
    // Absent or damaged: either way the cache starts anew.
    return undefined
  }
}

export function guardPersistentCache(compiler: Compiler, session: Session): void {
  const cache = persistentCacheOf(compiler)
  if (!cache) return
  const crypto = process.getBuiltinModule('node:crypto')
  const { context = process.cwd(), name, mode } = compiler.options
  const identity = crypto.hash(
    'sha1',
    JSON.stringify([name, mode, cache.name, cache.version, cache.storage?.directory]),
  )
  const file = path.resolve(context, 'node_modules/.cache', NAME, `${identity}.json`)

  const saved = load(file)
  for (const entry of saved?.entries ?? []) session.requestLog.add(entry)
  const generation = saved && !session.requestLog.review().size ? saved.generation : crypto.randomUUID()
  cache.version = `${cache.version ?? ''}|${generation}`

  // Saved before the cache is, and whole or not at all.
  compiler.hooks.afterCompile.tap(NAME, () => {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(
      `${file}.${process.pid}`,
      JSON.stringify({ generation, entries: session.requestLog.entries } satisfies Saved),
    )
    fs.renameSync(`${file}.${process.pid}`, file)
  })
}
