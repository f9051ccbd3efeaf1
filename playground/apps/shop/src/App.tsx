import type { CSSProperties } from 'react'
import { Card } from '@playground/ui'
import { Price } from '@shared/Price'
import { colors } from '@theme/colors'
import { products } from '#config'
import { title } from '@/labels'
import { trail } from '@/trail'

export function App() {
  return (
    <main className="page" style={colors as CSSProperties}>
      <h1>{title}</h1>
      <p className="lead">An app, a UI package and a shared folder. No bundler config names an alias.</p>
      <section className="cards">
        {products.map(({ name, cents }) => (
          <Card key={name} title={name}>
            <Price cents={cents} />
          </Card>
        ))}
      </section>
      <h2>Which alias reached which file</h2>
      <div className="trail">
        <table>
          <thead>
            <tr>
              {['Imported in', 'Alias', 'File'].map(heading => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {trail.map(({ from, alias, file }) => (
              <tr key={from + alias}>
                <td>{from}</td>
                <td>{alias}</td>
                <td>{file}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </main>
  )
}
