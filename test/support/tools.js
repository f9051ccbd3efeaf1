import { execFile } from 'node:child_process'
import { createRequire } from 'node:module'
import path from 'node:path'
import { casesFor, runsOf, writeCase } from './cases.js'
import { packageFolder, tsconfig } from './project.js'

export const requireHere = createRequire(path.join(packageFolder('unplugin-aliases'), 'package.json'))

/** The path of one of the package's entry points. */
export const entry = name => requireHere.resolve(`unplugin-aliases/${name}`)

export const standard = (options, rest) => ({
  'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] }, ...options }, rest),
})

/** A folder name with every character that URLs, globs or replacement patterns give a meaning to. */
export const ODD_FOLDER = 'a b #1 %20 [x] $& é'

/** Runs Node in a folder. Never throws: `code` is the exit code. */
export function node(cwd, args, env) {
  return new Promise(resolve => {
    execFile(
      process.execPath,
      args,
      { cwd, env: { ...process.env, NO_COLOR: '1', NODE_PATH: '', ...env }, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) => {
        resolve({ code: error ? (error.code ?? 1) : 0, stdout, stderr })
      },
    )
  })
}

/** What a script prints as JSON. */
export async function nodeOutput(cwd, args, env) {
  const { code, stdout, stderr } = await node(cwd, args, env)
  if (code) throw new Error(stderr)
  return JSON.parse(stdout)
}

/** Writes every run of the table at once, for hosts that are slow to start. `expected` is 'fails' where an import must fail. */
export function writeAllCases(host) {
  return casesFor(host).flatMap(spec =>
    runsOf(spec)
      .filter(imports => imports.length)
      .map((imports, index) => {
        const project = writeCase(spec, imports)
        return { name: `${spec.name} ${index}`, project, expected: imports[0][2] ? project.expected : 'fails' }
      }),
  )
}

export const byName = (runs, valueOf) => Object.fromEntries(runs.map((run, index) => [run.name, valueOf(run, index)]))
