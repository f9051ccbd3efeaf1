import { build } from 'esbuild'
import aliases from 'unplugin-aliases/esbuild'

await build({
  entryPoints: ['src/main.tsx'],
  outfile: 'dist/esbuild/main.js',
  bundle: true,
  minify: true,
  plugins: [aliases()],
})
