import type { Engine } from '../../core/engine.ts'
import { dirname, isRelative, join, resolveFrom } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { quotedNames } from '../quoted-names.ts'

const SAMPLE_SIZE = 60

const PAGE_SCRIPT = /<script\b[^>]*\bsrc=["']([^"']+)/g

/** The keys of `paths` that the first sources from the entries use. A hint only, so that no unused package is looked at. */
export function sampleKeys(engine: Engine, entries: readonly string[]): Set<string> {
  const { disk, project } = engine
  const keys = new Set<string>()
  const files = new Set<string>()
  const add = (path: string): void => {
    const found = files.size < SAMPLE_SIZE && project.probe.find({ kind: 'path', path })
    if (found && (hasScriptExtension(found) || found.endsWith('.html'))) files.add(found)
  }
  for (const entry of entries) add(disk.inner(entry, project.settings.root))
  for (const file of files) {
    const importer = disk.native(file)
    const code = disk.system.readText(importer)
    if (file.endsWith('.html'))
      for (const [, src] of code.matchAll(PAGE_SCRIPT))
        add(join(src[0] === '/' ? project.settings.root : dirname(file), src))
    const table = engine.importer(importer).scope.owner?.config.table
    for (const { text } of quotedNames(code)) {
      const key = table?.match(text)?.value.rule.key
      if (key) keys.add(key)
      if (files.size >= SAMPLE_SIZE) continue
      const answer = isRelative(text) ? void add(resolveFrom(dirname(file), text)) : engine.resolve(text, importer)
      if (answer?.kind === 'file') add(disk.inner(answer.path))
    }
  }
  // A folder that holds these sources is in use even if nothing imports from it by its key.
  const sampled = [...files]
  for (const {
    rule,
    targets: [target],
  } of project.appConfig()?.paths ?? []) {
    if (sampled.some(file => target?.prefix && file.startsWith(target.prefix))) keys.add(rule.key)
  }
  return keys
}
