// Rspack's persistent cache restores resolved imports without asking again, and does not know which files our answers
// depend on. So we save the answers beside it, and give the cache a new version when an answer has changed.
import type { Compiler } from '@rspack/core'
import type { LogEntry } from '../../host/request-log.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'

interface Saved {
  generation: string
  entries: readonly LogEntry[]
}

interface PersistentCache {
  type?: string
  version?: string
  name?: string
  readonly?: boolean
  storage?: { directory?: string; location?: string }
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

function save(file: string, saved: Saved): void {
  // The rename makes sure that the file is never half written.
  const draft = `${file}.${process.pid}`
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(draft, JSON.stringify(saved))
  fs.renameSync(draft, file)
}

/** The file for one compiler's answers. It is beside the cache, so it can be written whenever the cache can. */
function fileFor({ options }: Compiler, { name, version, storage = {} }: PersistentCache): string {
  const { context = '.', entry, output, target } = options
  const compiler = [context, options.name, options.mode, target, entry, output.path]
  const identity = process
    .getBuiltinModule('node:crypto')
    .hash('sha1', JSON.stringify([compiler, name, version, storage]))
  const place = storage.location ?? storage.directory ?? 'node_modules/.cache/rspack'
  return path.resolve(context, place, '..', NAME, `${identity}.json`)
}

export function guardPersistentCache(compiler: Compiler, session: Session): void {
  // Waits for Rspack's defaults, which give each compiler of a list its own cache.
  compiler.hooks.afterEnvironment.tap(NAME, () => {
    const cache = persistentCacheOf(compiler)
    if (cache) guard(compiler, session, cache)
  })
}

function guard(compiler: Compiler, session: Session, cache: PersistentCache): void {
  const file = fileFor(compiler, cache)

  const saved = load(file)
  for (const entry of saved?.entries ?? []) session.requestLog.add(entry, entry.outcome)
  const generation = saved && !session.requestLog.review().size ? saved.generation : globalThis.crypto.randomUUID()
  cache.version = `${cache.version ?? ''}|${generation}`

  // The answers are saved before the cache is.
  if (!cache.readonly)
    compiler.hooks.afterCompile.tap(NAME, () => save(file, { generation, entries: session.requestLog.entries }))
}
