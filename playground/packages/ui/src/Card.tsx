import type { ReactNode } from 'react'
import { useState } from 'react'
import { addToCart } from '@/labels'

export function Card({ title, children }: { title: string; children: ReactNode }) {
  const [count, setCount] = useState(0)
  return (
    <article className="card">
      <h3>{title}</h3>
      {children}
      <button onClick={() => setCount(count + 1)}>{addToCart}</button>
      <output>{count} in your cart</output>
    </article>
  )
}
