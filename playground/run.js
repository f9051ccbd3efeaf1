// Builds the shop with each bundler, runs each result, and fails unless all four say the same.
import { execFileSync, execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

const [packageManager = 'npm'] = process.argv.slice(2)
const shop = path.join(import.meta.dirname, 'apps/shop')
const page = fs
  .readFileSync(path.join(shop, 'index.html'), 'utf8')
  .replace('/style.css', './style.css')
  .replace('/src/main.tsx', './main.js')
const reports = new Set()

for (const bundler of ['vite', 'rollup', 'webpack', 'esbuild']) {
  const out = path.join(shop, 'dist', bundler)
  fs.rmSync(out, { recursive: true, force: true })
  try {
    execSync(`${packageManager} run build:${bundler}`, { cwd: shop, stdio: 'pipe' })
  } catch (error) {
    console.error(`${bundler} failed:\n${error.stdout}${error.stderr}`)
    process.exit(1)
  }
  if (bundler !== 'vite') {
    fs.cpSync(path.join(shop, 'public'), out, { recursive: true })
    fs.writeFileSync(path.join(out, 'index.html'), page)
  }
  const report = execFileSync(process.execPath, [path.join(out, 'main.js')], { encoding: 'utf8' })
  console.log(`${bundler}\n${report}`)
  reports.add(report)
}

if (reports.size > 1 || reports.has('')) {
  console.error('The bundlers disagree.')
  process.exit(1)
}
