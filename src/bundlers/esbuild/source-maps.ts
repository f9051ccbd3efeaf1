// esbuild takes a source map from a plugin only as a comment in the code. Of several such comments, the last counts.
import type { Path } from '../../common/paths.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { unlessBroken } from '../../common/errors.ts'
import { basename, dirname, showFrom, toNative } from '../../common/paths.ts'
import { hasTrait } from '../../common/versions.ts'
import { editWithMap, namesSourceMap } from '../../edit/source-map.ts'
import { applyEdits, EditedText } from '../../edit/splice.ts'
import { toTextFile } from '../../edit/text-file.ts'

interface SourceMap {
  sources?: (string | null)[]
  sourceRoot?: string
}

/** The edited code with a source map. The map leads to the user's text, or to the sources of the script's own map. */
export function editedWithMap(adapter: Adapter, script: Script, edits: Edit[]): string {
  const { code, file } = script
  if (namesSourceMap(code)) return unlessBroken(() => withOwnMap(code, file, edits)) ?? applyEdits(code, edits)
  const edited = new EditedText(code, edits)
  return withMap(adapter, edited.code, { ...edited.map({ includeContent: true }), sources: [toNative(file)] }, script)
}

/** Appends a source map to the code. `map` may name the file by its native path. */
export function withMap({ build }: Adapter, code: string, map: SourceMap | undefined, { id, file }: Script): string {
  if (!map) return code
  const name = basename(file)
  const source = hasTrait('esbuildReadsSourcesAsUrls', build.esbuild.version) ? asUrl(name) : name
  return withComment(code, {
    ...map,
    sources: map.sources?.map(path => (path === id || path === toNative(file) ? source : path)),
  })
}

/** Applies the edits, and shifts the columns of the source map that the script already has. */
function withOwnMap(code: string, file: Path, edits: Edit[]): string {
  const script = toTextFile(file, Buffer.from(code))
  const offset = script.mark.length
  const inText = edits.map(({ start, end, text }) => ({ start: start - offset, end: end - offset, text }))
  const [{ after: edited }, mapChange] = editWithMap(script, inText)
  if (!mapChange) return edited.text
  // The sources of a map file are relative to its folder. Those of an inline map are relative to the script's folder.
  const map = JSON.parse(mapChange.after.text) as SourceMap
  const folder = showFrom(dirname(file), dirname(mapChange.after.path))
  const sources =
    folder !== '.' && !map.sourceRoot ? map.sources?.map(path => path && `${folder}/${path}`) : map.sources
  return withComment(edited.text, { ...map, sources })
}

function withComment(code: string, map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64')
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`
}

const asUrl = (name: string): string => `./${name.replace(/[%#?]/g, encodeURIComponent)}`
