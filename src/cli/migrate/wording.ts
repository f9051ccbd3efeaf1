import type { Cause } from './plan.ts'

/** Each completes `"name" is left, because …`. */
export const CAUSES: Record<Cause, string> = {
  unresolved: 'it reaches no file',
  differs: 'no new name reaches the same code and types under every condition',
  ambiguous:
    'a file of the same name with another extension lies beside its file, and hosts choose differently between them',
  platform: 'with an extension it would no longer find its variant for each platform',
  computed: 'the rest of the name is computed',
  lookup: 'the bundler looks it up by rules of its own',
  installed: 'it leads to a package or a URL',
  'ts-extension': '"rewriteRelativeImportExtensions" rewrites only relative imports',
  'catch-all': 'a key of "imports" cannot match every name',
  fallbacks: 'it has several targets, and Node tries only the first',
  'no-target': 'its target does not exist',
  'no-package': 'its importers have no package.json in the project',
  'outside-package': '"imports" cannot lead out of the importer\'s package',
  'old-resolution':
    'TypeScript does not read "imports" under this config. Set "moduleResolution" to "bundler" or "nodenext" first',
  'not-editable': 'its config is installed, ignored by git, a link or outside the root',
  'still-used': 'this file seems to use it and cannot be migrated',
}
