import path from 'node:path'
import aliases from 'unplugin-aliases/webpack'

export default {
  mode: 'production',
  optimization: { minimize: false },
  performance: false,
  entry: './src/main.tsx',
  output: { path: path.resolve('dist/webpack') },
  module: { rules: [{ test: /\.tsx?$/, include: path.resolve('src'), loader: 'babel-loader' }] },
  plugins: [aliases()],
}
