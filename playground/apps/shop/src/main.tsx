import { createRoot } from 'react-dom/client'
import { App } from '@/App'
import { trail } from '@/trail'

// Run by Node, a bundle prints what the page would show.
if (typeof document === 'undefined')
  for (const { from, alias, file } of trail) console.log(`  ${from.padEnd(13)}${alias.padEnd(15)}-> ${file}`)
else createRoot(document.getElementById('root')!).render(<App />)
