'use client'

import { useMaxios } from '@maxios/react'
import { favourites } from '@/lib/api'

export function Favourites() {
  const { data: ids } = useMaxios(favourites.list)
  return <p>{ids ? `Your books: ${ids.join(', ') || 'none'}.` : 'Fetching your books…'}</p>
}
