// Every command, on a generated app of two sizes.
import fs from 'node:fs'
import path from 'node:path'
import { generateApp } from './app.js'
import { timeNode } from './measure.js'

const CLI = path.join(import.meta.dirname, '../dist/cli.mjs')
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit", () => console.error("\\n" + process.resourceUsage().maxRSS))'

/** `rewrite` is last, since it changes the project. */
export const COMMANDS = [
  'init',
  'check',
  'list',
  'explain @p1/d0/m0',
  'print vite',
  ...['to-aliases', 'to-relative', 'to-imports', 'add-extensions', 'drop-base-url'].map(name => `migrate ${name}`),
  'rewrite --project tsconfig.build.json',
]

/** Gives `{ ms, megabytes }` for each command. */
export function timeCommands(top, modules) {
  generateApp(top, { shape: 'app', modules, isBare: true })
  const config = JSON.parse(fs.readFileSync(path.join(top, 'tsconfig.json'), 'utf8'))
  Object.assign(config.compilerOptions, { baseUrl: '.', moduleResolution: 'bundler', noEmit: true })
  fs.writeFileSync(path.join(top, 'tsconfig.json'), JSON.stringify(config))
  return COMMANDS.map(command => {
    if (command.startsWith('rewrite')) writeOutput(top)
    const { ms, status, errors } = timeNode(['--import', REPORT_MEMORY, CLI, ...command.split(' ')], top)
    if (status > 1) throw new Error(errors)
    return { ms, megabytes: errors.trim().split('\n').at(-1) / 1024 }
  })
}

/** What `tsc` would write. The bare sources have no types, so they are their own output. */
function writeOutput(top) {
  const compilerOptions = { noEmit: false, rootDir: 'packages', outDir: 'out' }
  fs.writeFileSync(
    path.join(top, 'tsconfig.build.json'),
    JSON.stringify({ extends: './tsconfig.json', compilerOptions }),
  )
  for (const name of fs.readdirSync(path.join(top, 'packages'), { recursive: true })) {
    const output = path.join(top, 'out', name.replace(/\.ts$/, '.js'))
    if (name.endsWith('.ts')) fs.copyFileSync(path.join(top, 'packages', name), output)
    else fs.mkdirSync(output, { recursive: true })
  }
}
