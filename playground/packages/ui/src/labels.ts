export const file = 'packages/ui/src/labels.ts'

export const addToCart = 'Add to cart'
