import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' }

/** A page in the Chromium that `CHROMIUM` names, or else the one on the PATH. Uncaught errors gather in `page.errors`. */
export async function openPage() {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(path.delimiter)
      .flatMap(folder => NAMES.map(name => path.join(folder, name)))
      .find(fs.existsSync)
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.')
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] })
  onTestFinished(() => browser.close())
  const page = Object.assign(await browser.newPage({ viewport: { width: 1100, height: 760 } }), { errors: [] })
  return page.on('pageerror', error => page.errors.push(error.message))
}

/** Serves a folder on a free port of this machine, and gives its origin. */
export async function serve(folder) {
  const server = http.createServer(({ url }, response) => {
    const file = path.join(
      folder,
      decodeURIComponent(new URL(url, 'http://localhost').pathname).replace(/\/$/, '/index.html'),
    )
    if (fs.existsSync(file))
      response
        .writeHead(200, { 'content-type': `${TYPES[path.extname(file)]}; charset=utf-8` })
        .end(fs.readFileSync(file))
    else response.writeHead(404).end()
  })
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}
