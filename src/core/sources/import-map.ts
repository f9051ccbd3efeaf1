// https://html.spec.whatwg.org/multipage/webappapis.html#resolve-a-module-specifier
import type { Place, Warning } from '../../common/errors.ts'
import type { JsonObject, JsonPath } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import type { Settings } from '../options/settings.ts'
import type { Match, Rule, Target } from '../types.ts'
import { AliasError } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { resolveFrom, toNative, withSlash } from '../../common/paths.ts'
import { PatternTable } from '../../common/patterns.ts'
import { PATH_START } from '../../common/specifier.ts'
import { readImportMaps } from './import-map-file.ts'

interface Entry {
  rule: Rule
  /** The key's address. `null` blocks the key. */
  address: URL | null
}

/** `https:`. Only URLs of these schemes are matched by a prefix. */
const SPECIAL_SCHEME = /^(?:file|ftp|https?|wss?):$/
/** `//cdn.example/`, `https://cdn.example/` */
const OTHER_ORIGIN = /^(?:\/\/|\w+:)/
/** In `100%/a#1`, the `%` and the `#`. */
const URL_SYNTAX = /[%#?\\\t\n\r]/g

const isUrlLike = (text: string): boolean => PATH_START.test(text) || URL.canParse(text)

export class ImportMapRules {
  readonly rules: Rule[] = []
  /** The tables by scope URL, the most specific first. The top-level `imports` has the key ''. */
  private tables = new Map<string, PatternTable<Entry>>()
  private readonly rootUrl: URL

  constructor(
    settings: Settings,
    private readonly disk: Disk,
    private readonly warn: (warning: Warning) => void,
  ) {
    const option = settings.options.importMap!
    const base = settings.baseOf('importMap')
    this.rootUrl = this.urlOf(withSlash(settings.root))
    if (typeof option !== 'string') {
      this.addMap(option as JsonObject, this.urlOf(withSlash(base)), at => settings.locate(['importMap', ...at]))
    } else {
      const file = resolveFrom(base, option)
      const text = disk.config(file)
      if (text === undefined)
        throw new AliasError(
          `The option "importMap" names ${toNative(file)}, which does not exist.`,
          settings.locate(['importMap']),
        )
      for (const map of readImportMaps(text, file)) {
        const pageBase = map.base && !OTHER_ORIGIN.test(map.base) ? map.base : ''
        this.addMap(map.data, new URL(this.fromRoot(pageBase), this.urlOf(file)), map.locate)
      }
    }
    this.tables = new Map([...this.tables].sort(([a], [b]) => b.length - a.length))
  }

  /** Whether a key is itself a path or URL, so that relative imports can be mapped. */
  get mapsUrls(): boolean {
    return this.rules.some(rule => isUrlLike(rule.key))
  }

  scopesOf(importer: Path): string[] {
    if (this.tables.size === 1 && this.tables.has('')) return ['']
    const { href } = this.urlOf(importer)
    return [...this.tables.keys()].filter(
      scope => !scope || scope === href || (scope.endsWith('/') && href.startsWith(scope)),
    )
  }

  /**
   * The standard's "resolve a module specifier". `query` is what was taken off the specifier.
   * 1. A specifier that is a path or a URL becomes a URL, against the importer's. Any other stays as written.
   * 2. The scopes that hold the importer are asked, the most specific first, and then the top-level `imports`.
   * 3. In each, a key that equals the whole specifier wins, else the longest that ends in `/` and starts it.
   * 4. The rest of the specifier is resolved against the address. A `null` address blocks the specifier.
   */
  match(specifier: string, query: string, importer: Path, scopes: readonly string[]): Match | undefined {
    const asUrl = isUrlLike(specifier) ? URL.parse(this.fromRoot(specifier), this.urlOf(importer).href) : null
    const takesPrefix = !asUrl || SPECIAL_SCHEME.test(asUrl.protocol)
    const name = asUrl?.href ?? specifier
    const whole = asUrl && query ? new URL(name + query).href : name + query
    for (const scope of scopes) {
      const table = this.tables.get(scope)!
      const ofWhole = query ? table.match(whole) : undefined
      const takesQuery = ofWhole !== undefined && ofWhole.captured === undefined
      // A URL with a query is a different URL. A bare name with a query would fail in a browser, so its key may match
      // it.
      const ofName = asUrl && query ? table.matchWildcard(name) : table.match(name)
      const match = takesQuery ? ofWhole : ofName
      if (!match || (match.captured !== undefined && !takesPrefix)) continue
      const { rule, address } = match.value
      const url = address && match.captured ? URL.parse(match.captured, address.href) : address
      // A specifier may not climb out of its prefix with `..`.
      if (!url?.href.startsWith(address!.href)) return { rule, targets: [], blocks: true }
      return { rule, targets: [this.targetOf(url, match.captured === undefined, takesQuery)] }
    }
  }

  private addMap(map: JsonObject, base: URL, locate: (at: JsonPath) => Place | undefined): void {
    const objectAt = (value: unknown, at: string[]): JsonObject => {
      if (value === undefined || isObject(value)) return value ?? {}
      throw new AliasError(`In the import map, "${at.join('.')}" must be an object.`, locate(at))
    }
    const addAll = (scope: string, entries: unknown, at: string[]): void => {
      const table = memo(this.tables, scope, () => new PatternTable<Entry>())
      // In reverse order: between two keys for one URL the last wins, but between two maps the first does.
      for (const [key, value] of Object.entries(objectAt(entries, at)).reverse()) {
        if (!key) continue
        const targets = typeof value === 'string' ? [value] : []
        this.addEntry(table, { source: 'importMap', key, targets, locate: () => locate([...at, key]) }, value, base)
      }
    }
    const stray = Object.keys(map).find(key => !['imports', 'scopes', 'integrity'].includes(key))
    if (stray)
      this.complain(
        locate([stray]),
        `An import map has "imports", "scopes" and "integrity", so ${JSON.stringify(stray)} is ignored.`,
      )
    addAll('', map.imports, ['imports'])
    for (const [scope, entries] of Object.entries(objectAt(map.scopes, ['scopes']))) {
      const url = URL.parse(this.fromRoot(scope), base.href)
      if (url) addAll(url.href, entries, ['scopes', scope])
    }
  }

  /** The standard's "sort and normalize a module specifier map", for one entry. */
  private addEntry(table: PatternTable<Entry>, rule: Rule, value: unknown, base: URL): void {
    const asUrl = (text: unknown): URL | null =>
      typeof text === 'string' && isUrlLike(text) ? URL.parse(this.fromRoot(text), base.href) : null
    const isPrefix = rule.key.endsWith('/')
    let address = asUrl(value)
    if (isPrefix && !address?.href.endsWith('/')) address = null
    if (!address && value !== null) {
      const fix = `start with "/", "./", "../" or a URL scheme${isPrefix ? ', and end with "/" as its key does' : ''}`
      this.complain(
        rule.locate(),
        `The address of ${JSON.stringify(rule.key)} must ${fix}. As in a browser, the key is blocked.`,
      )
    }
    const key = asUrl(rule.key)?.href ?? rule.key
    const entry = { rule, address }
    this.rules.push(rule)
    table.addExact(key, entry)
    if (key.endsWith('/')) table.addWildcard(key, '', entry)
  }

  private complain(place: Place | undefined, message: string): void {
    // A map that was passed in code has no file.
    this.warn({ code: 'invalid-pattern', ...(place ?? { file: 'the option "importMap"' as Path }), message })
  }

  /** Makes `/x` relative to the root, as a server of that folder would. */
  private fromRoot(text: string): string {
    if (text.startsWith('//')) return `https:${text}`
    return text.startsWith('/') ? new URL(`.${text}`, this.rootUrl).href : text
  }

  // A path as a `file:` URL. It avoids `pathToFileURL`, which escapes more characters than a URL in the map does.
  private urlOf(path: Path): URL {
    const escaped = path.replace(URL_SYNTAX, encodeURIComponent)
    return new URL(path.startsWith('//') ? `file:${escaped}` : `file://${path[0] === '/' ? '' : '/'}${escaped}`)
  }

  private targetOf(url: URL, literal: boolean, takesQuery: boolean): Target {
    if (url.protocol !== 'file:') return { kind: 'url', url: url.href, takesQuery }
    const text = decodePercents(url.pathname)
    // `file:///C:/a` has a slash before its drive.
    const local = this.disk.system.windows ? text.slice(1) : text
    const path = url.host ? `//${url.host}${text}` : local
    return { kind: 'path', path: resolveFrom('/' as Path, path), literal, query: url.search + url.hash, takesQuery }
  }
}

/** Decodes a URL's path. Unlike `decodeURIComponent`, it leaves a lone `%` as it is. */
const decodePercents = (text: string): string => process.getBuiltinModule('node:querystring').unescape(text)
