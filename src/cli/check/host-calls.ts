// Storybook reads `sb.mock` from the preview on the disk, and resolves it with Node (10.6, `extractMockCalls` in
// src/mocking-utils/extract.ts). No plugin is asked, so an alias there stops the build.
import type { Source } from '../../project/sources.ts'
import type { Finding } from './findings.ts'
import { dirname, relative } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { IMPORT } from '../../core/index.ts'
import { findStorybookMocks } from '../../edit/host-calls.ts'
import { isInstalledName } from '../../host/import-request.ts'

export function findUnsupportedAliases({ engine, path, file, placeOf }: Source): Finding[] {
  const mocks = hasScriptExtension(path) ? findStorybookMocks(file.text, path) : []
  return mocks.flatMap((mock): Finding[] => {
    const specifier = mock.text
    const answer = engine.resolve(specifier, path, IMPORT)
    // Node finds a workspace package by itself.
    if (answer?.kind !== 'file' || isInstalledName(engine, { specifier, importer: path })) return []
    const relativePath = relative(dirname(path), answer.path)
    return [{ code: 'unsupported-alias', specifier, call: 'sb.mock', relativePath, place: placeOf(mock) }]
  })
}
