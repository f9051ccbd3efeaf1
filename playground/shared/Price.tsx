import { total } from '@shared/money'

export function Price({ cents }: { cents: number }) {
  return <p className="price">{total(cents)}</p>
}
