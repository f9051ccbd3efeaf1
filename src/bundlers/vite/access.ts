// Anyone who can reach the dev server can make it resolve any text. Vite checks `server.fs` against the URL,
// and its asset plugin then reads whichever file a plugin answers with.
import type Picomatch from 'picomatch'
import type { ImportRequest } from '../shared/import-request.ts'
import type { ViteState } from './state.ts'
import { lazy } from '../../core/lazy.ts'
import { isBare } from '../../core/specifier.ts'
import { contains } from '../../core/paths.ts'

const picomatch = lazy<typeof Picomatch>('picomatch')

/** `a/../b` */
const PARENT_SEGMENT = /(?:^|[/\\])\.\.(?:[/\\]|$)/

/** A URL that a browser asks for comes with no importer, or with `index.html`. */
export function mayComeFromBrowser({ session, config }: ViteState, importerId: string | undefined): boolean {
  const { disk } = session.engine
  return !importerId || disk.inner(importerId) === disk.inner(`${config.root}/index.html`)
}

/** Whether a browser could have had the same answer by typing the file's path or the package's name. */
export function isOpenToBrowser(state: ViteState, importRequest: ImportRequest): boolean {
  const { session } = state
  const answer = session.ask(importRequest)
  if (answer?.kind === 'file') return [answer.path, answer.linkPath].every(path => isServed(state, path))
  // Vite's resolver takes such a "package" for a path.
  if (answer?.kind === 'package')
    return answer.rule.source !== 'appPackage' && !PARENT_SEGMENT.test(answer.request) && isBare(answer.request)
  // The message of a miss would name files.
  return answer?.kind === 'external'
}

function isServed({ session, config }: ViteState, file: string): boolean {
  const { strict, allow, deny } = config.server.fs
  if (!strict) return true
  const { disk } = session.engine
  const path = disk.inner(file)
  const denied = deny.map(pattern => (pattern.includes('/') ? pattern : `**/${pattern}`))
  if (picomatch()(denied, { nocase: true, dot: true })(path)) return false
  return allow
    .map(folder => disk.inner(folder))
    .some(folder => contains(folder, path) || contains(disk.real(folder), path))
}
