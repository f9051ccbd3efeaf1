// Rspack's persistent cache restores resolved imports without asking again, and does not know which files our answers
// depend on. So we save the answers beside it, and give the cache a new version when an answer has changed.
import type { Compiler } from '@rspack/core'
import type { LogEntry } from '../../host/request-log.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'

interface Saved {
  generation: string
  entries: LogEntry[]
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
  // Rspack 1 has the cache setting under `experiments`.
  return ([options.cache, (options.experiments as { cache?: unknown }).cache] as (PersistentCache | undefined)[]).find(
    cache => cache?.type === 'persistent',
  )
}

function load(file: string): Saved | undefined {
  try {
    const saved = JSON.parse(fs.readFileSync(file, 'utf8')) as Saved
    return saved.entries.every(entry => Array.isArray(entry.conditions)) ? saved : undefined
  } catch {
    // The file is absent or damaged. Either way, the cache starts empty.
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

  // The answers are saved before the cache is. The rename makes sure that the file is never half written.
  compiler.hooks.afterCompile.tap(NAME, () => {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(
      `${file}.${process.pid}`,
      JSON.stringify({ generation, entries: session.requestLog.entries } satisfies Saved),
    )
    fs.renameSync(`${file}.${process.pid}`, file)
  })
}
