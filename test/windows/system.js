// A Windows build of Node: this one on Windows, and one under Wine elsewhere.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const isWindows = process.platform === 'win32'

const NODE_VERSION = '22.22.2'

/** The folder for all that the tests install and write. It is kept between runs. */
const lab = path.join(fs.realpathSync.native(os.tmpdir()), 'aliases-windows')

/** The folder for the packages, and for the projects that find them above themselves. Under Wine it is `C:\work`. */
export const workFolder = path.join(lab, 'c/work')

/** A folder on another drive. On Windows, only `SECOND_DRIVE` can name one. */
export const secondDrive = isWindows ? process.env.SECOND_DRIVE : path.join(lab, 'd')

const nodeFolder = path.join(lab, `c/node-${NODE_VERSION}`)
const nodeExe = process.env.WINDOWS_NODE ?? path.join(nodeFolder, 'node.exe')

const wineEnv = {
  ...process.env,
  WINEPREFIX: path.join(lab, 'wine'),
  WINEDEBUG: '-all',
  // Otherwise a new prefix waits for someone to agree to install .NET and a browser.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // Wine reads file names in the locale's encoding.
  LC_ALL: 'C.UTF-8',
}

/** A path in the work folder or on the second drive, as Windows writes it. */
export function onWindows(file) {
  if (isWindows) return file
  const [drive, ...names] = path.relative(lab, file).split('/')
  return `${drive.toUpperCase()}:\\${names.join('\\')}`
}

const isOnPath = name => process.env.PATH.split(path.delimiter).some(folder => fs.existsSync(path.join(folder, name)))

/** What the user must install before the tests can run. */
export function missingPrograms() {
  if (isWindows) return []
  const hasNode = fs.existsSync(nodeExe) || (!process.env.WINDOWS_NODE && isOnPath('micromamba'))
  return [
    !isOnPath('wine') && 'Wine (on Debian: wine and wine64)',
    !isOnPath('x86_64-w64-mingw32-ld') && "MinGW's linker (on Debian: binutils-mingw-w64-x86-64)",
    !hasNode && 'micromamba, to get Node for Windows from conda-forge. Or set WINDOWS_NODE to the path of a node.exe',
  ].filter(Boolean)
}

const run = (program, args, env) => execFileSync(program, args, { env, stdio: ['ignore', 'ignore', 'inherit'] })

function createPrefix() {
  const prefix = wineEnv.WINEPREFIX
  fs.rmSync(prefix, { recursive: true, force: true })
  for (const folder of [path.join(prefix, 'dosdevices'), workFolder, secondDrive])
    fs.mkdirSync(folder, { recursive: true })
  const links = { drive_c: 'c', 'dosdevices/c:': 'c', 'dosdevices/d:': 'd', 'dosdevices/z:': '/' }
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(path.resolve(lab, target), path.join(prefix, link))
  // Node refuses to start on Wine's default, Windows 7.
  run('wine', ['winecfg', '-v', 'win10'], wineEnv)

  // Addons written in Rust import ProcessPrng, which Wine 8 lacks. This library forwards it to an older function.
  const library = path.join(lab, 'c/windows/system32/bcryptprimitives.dll')
  const definition = path.join(prefix, 'bcryptprimitives.def')
  fs.writeFileSync(definition, 'LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n')
  if (!fs.existsSync(library)) run('x86_64-w64-mingw32-ld', ['--shared', '--entry', '0', '-o', library, definition])
}

function installNode() {
  fs.rmSync(nodeFolder, { recursive: true, force: true })
  const from = ['--platform', 'win-64', '--override-channels', '--channel', 'conda-forge']
  // The first variable tells the solver which Windows this is.
  const env = { ...process.env, CONDA_OVERRIDE_WIN: '10', MAMBA_ROOT_PREFIX: path.join(lab, 'mamba') }
  run('micromamba', ['create', '--yes', '--quiet', '--prefix', nodeFolder, ...from, `nodejs=${NODE_VERSION}`], env)
}

/** Runs a step unless it has already finished for the same `input`. */
export function unlessDone(name, input, step) {
  const mark = path.join(lab, `${name}.done`)
  if (fs.existsSync(mark) && fs.readFileSync(mark, 'utf8') === input) return
  fs.rmSync(mark, { force: true })
  step()
  fs.writeFileSync(mark, input)
}

export function setUpSystem() {
  fs.mkdirSync(workFolder, { recursive: true })
  if (isWindows) return
  unlessDone('wine', '', createPrefix)
  if (!process.env.WINDOWS_NODE) unlessDone('node', NODE_VERSION, installNode)
}

/** Starts Node again in the folder that is its first argument. Wine would correct the spelling of a Unix folder. */
const START_IN = `const [cwd, ...args] = process.argv.slice(1)
process.exit(child_process.spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 1)`

/** Runs Node for Windows in `cwd`, a Windows path that keeps its spelling. Never throws: `code` is the exit code. */
export async function windowsNode(cwd, args) {
  // Under Wine, Node cannot write to a Unix pipe. So it writes to files.
  const folder = fs.mkdtempSync(path.join(lab, 'output-'))
  const files = ['stdout', 'stderr'].map(name => path.join(folder, name))
  const descriptors = files.map(file => fs.openSync(file, 'a'))
  const [program, ...start] = isWindows ? [process.execPath] : ['wine', nodeExe]
  const child = spawn(program, [...start, '-e', START_IN, cwd, ...args], {
    env: { ...(isWindows ? process.env : wineEnv), NO_COLOR: '1', NODE_PATH: '' },
    stdio: ['ignore', ...descriptors],
  })
  const [code] = await once(child, 'exit')
  for (const descriptor of descriptors) fs.closeSync(descriptor)
  const [stdout, stderr] = files.map(file => fs.readFileSync(file, 'utf8'))
  fs.rmSync(folder, { recursive: true })
  return { code, stdout, stderr }
}
