// esbuild takes a source map from a plugin only as a comment in the code. Of several such comments, the last counts.
import type { Edit } from '../../edit/splice.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { unlessBroken } from '../../core/diagnostics/errors.ts'
import { withForwardSlashes } from '../../core/paths.ts'
import { hasTrait } from '../../core/versions.ts'
import { editWithMap, namesSourceMap } from '../../edit/source-map.ts'
import { applyEdits, splice } from '../../edit/splice.ts'
import { toTextFile } from '../../edit/text-file.ts'

const { basename, dirname, relative } = process.getBuiltinModule('node:path')

interface SourceMap {
  sources?: (string | null)[]
  sourceRoot?: string
}

/** The edited code, with a map to the user's text, or to what the script's own map names. */
export function editedWithMap(adapter: Adapter, { code, file }: Script, edits: Edit[]): string {
  if (namesSourceMap(code)) return unlessBroken(() => withOwnMap(code, file, edits)) ?? applyEdits(code, edits)
  const spliced = splice(code, edits)
  const map = spliced.generateMap({ includeContent: true, hires: 'boundary' })
  return withMap(adapter, spliced.toString(), { ...map, sources: [file] }, file)
}

/** `map` may name the file by its native path. */
export function withMap({ build }: Adapter, code: string, map: SourceMap | undefined, file: string): string {
  if (!map) return code
  const name = basename(file)
  const source = hasTrait('esbuildReadsSourcesAsUrls', build.esbuild.version) ? asUrl(name) : name
  return withComment(code, { ...map, sources: map.sources?.map(path => (path === file ? source : path)) })
}

/** Moves the columns of the map that the script names. */
function withOwnMap(code: string, file: string, edits: Edit[]): string {
  const script = toTextFile(file, Buffer.from(code))
  const offset = script.mark.length
  const inText = edits.map(({ start, end, text }) => ({ start: start - offset, end: end - offset, text }))
  const [{ after: edited }, mapChange] = editWithMap(script, inText)
  if (!mapChange) return edited.text
  // Its sources start at the map's folder, and those of an inline map at the script's.
  const map = JSON.parse(mapChange.after.text) as SourceMap
  const folder = withForwardSlashes(relative(dirname(file), dirname(mapChange.after.path)))
  const sources = folder && !map.sourceRoot ? map.sources?.map(path => path && `${folder}/${path}`) : map.sources
  return withComment(edited.text, { ...map, sources })
}

function withComment(code: string, map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64')
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`
}

const asUrl = (name: string): string => `./${name.replace(/[%#?]/g, encodeURIComponent)}`
