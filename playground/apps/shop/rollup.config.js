import { babel } from '@rollup/plugin-babel'
import commonjs from '@rollup/plugin-commonjs'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import replace from '@rollup/plugin-replace'
import aliases from 'unplugin-aliases/rollup'

export default {
  input: 'src/main.tsx',
  output: { file: 'dist/rollup/main.js' },
  plugins: [
    aliases(),
    nodeResolve({ browser: true }),
    replace({ 'process.env.NODE_ENV': '"production"', preventAssignment: true }),
    commonjs(),
    babel({ include: 'src/**', extensions: ['.ts', '.tsx'], babelHelpers: 'bundled' }),
  ],
}
