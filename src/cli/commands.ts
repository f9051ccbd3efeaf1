// What the command line accepts. Parsing and help are both made from these tables.
import { shellWord } from '../host/shell.ts'

export const FLAGS = {
  from: { type: 'string', value: 'file', about: 'The importing file. Default: a source of the app' },
  conditions: {
    type: 'string',
    short: 'C',
    multiple: true,
    value: 'name',
    about: 'A condition for package.json "imports". May be repeated',
  },
  json: { type: 'boolean', about: 'Print JSON' },
  'max-warnings': { type: 'string', value: 'number', about: 'Exit with 1 if there are more warnings than this' },
  ignore: { type: 'string', multiple: true, value: 'code', about: 'Do not report this code. May be repeated' },
  write: { type: 'boolean', about: 'Change the files. Without it, only the diff is printed' },
  check: { type: 'boolean', about: 'Write nothing, and exit with 1 if the project needs a change. For CI' },
  alias: {
    type: 'string',
    multiple: true,
    value: 'key=target',
    about: 'Declare this alias first. The target starts at the root. May be repeated',
  },
  outDir: {
    type: 'string',
    value: 'folder',
    about: 'The output folder, relative to the tsconfig. Default: its "outDir"',
  },
  'resolve-full-paths': {
    type: 'boolean',
    short: 'f',
    about: 'Add extensions to relative imports in CommonJS too. ES modules always get them',
  },
  watch: { type: 'boolean', short: 'w', about: 'Rewrite again whenever the compiler writes' },
  verbose: { type: 'boolean', short: 'v', about: 'Name each file that is rewritten' },
  project: { type: 'string', short: 'p', value: 'path', about: 'The tsconfig to read, or its folder' },
  root: { type: 'string', value: 'folder', about: "The project's folder. Default: the working directory" },
  help: { type: 'boolean', short: 'h', about: 'Show this help' },
} as const

export type FlagName = keyof typeof FLAGS

export type Flags = {
  [Name in FlagName]?: (typeof FLAGS)[Name] extends { multiple: true }
    ? string[]
    : (typeof FLAGS)[Name] extends { type: 'string' }
      ? string
      : boolean
}

/** Runs a command. It returns 0 on success and 1 if the project has errors. If it throws, the exit code is 2. */
export type Run = (operands: string[], flags: Flags) => 0 | 1 | Promise<0 | 1>

export interface Command {
  about: string
  /** The operand that must come first, and its allowed values. */
  operand?: { name: string; choices?: Record<string, string> }
  takesPaths?: boolean
  flags: FlagName[]
  examples: string[]
}

export const COMMON_FLAGS: FlagName[] = ['project', 'root', 'help']

export const MIGRATIONS = {
  'to-aliases': 'Turn "../" imports into the best alias',
  'to-relative': 'Turn aliases into relative imports',
  'to-imports': 'Move "paths" to package.json "imports", and rewrite the sources',
  'add-extensions': 'Add file extensions and "/index", which ES modules in Node need',
  'drop-base-url': 'Remove "baseUrl", which TypeScript 7 drops',
}

export const FORMATS = {
  importmap: 'An import map, for a page with no build',
  imports: 'The "imports" field of package.json',
  tsconfig: 'The "paths" of a tsconfig',
  webpack: 'A module with "resolve.alias" for webpack or Rspack',
  vite: 'A module with "resolve.alias" for Vite',
  jest: 'Jest\'s "moduleNameMapper"',
}

export const COMMANDS = {
  init: {
    about: 'Move the aliases of every tool to one declaration, and set up each tool',
    flags: ['alias', 'write', 'check'],
    examples: ['init', 'init --write', `init --alias ${shellWord('@/*=./src/*')} --write`, 'init --check'],
  },
  explain: {
    about: 'Show how one import is resolved',
    operand: { name: 'specifier' },
    flags: ['from', 'conditions', 'json'],
    examples: ['explain @/utils/math --from src/main.ts', `explain ${shellWord('#db')} --conditions browser`],
  },
  list: {
    about: 'List every alias, and how many imports use it',
    flags: ['json'],
    examples: ['list', 'list --json'],
  },
  check: {
    about: 'Find broken imports and aliases. Exits with 1 on errors',
    takesPaths: true,
    flags: ['json', 'max-warnings', 'ignore'],
    examples: ['check', 'check src --json', 'check --max-warnings 0 --ignore unused-alias'],
  },
  rewrite: {
    about: 'Replace aliases with relative paths in the output of tsc',
    flags: ['outDir', 'resolve-full-paths', 'watch', 'verbose'],
    examples: ['rewrite', 'rewrite -p tsconfig.build.json --watch'],
  },
  migrate: {
    about: 'Change how the project writes its imports',
    operand: { name: 'migration', choices: MIGRATIONS },
    takesPaths: true,
    flags: ['write', 'check'],
    examples: ['migrate to-aliases', 'migrate drop-base-url --write'],
  },
  print: {
    about: 'Print the aliases as static config for another tool',
    operand: { name: 'format', choices: FORMATS },
    flags: ['from', 'conditions'],
    examples: ['print importmap', 'print vite > aliases.mjs'],
  },
} satisfies Record<string, Command>

export type CommandName = keyof typeof COMMANDS
