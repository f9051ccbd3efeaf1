import react from '@vitejs/plugin-react'
import aliases from 'unplugin-aliases/vite'

export default {
  plugins: [aliases(), react()],
  base: './',
  build: { outDir: 'dist/vite', modulePreload: false, rollupOptions: { output: { entryFileNames: 'main.js' } } },
}
