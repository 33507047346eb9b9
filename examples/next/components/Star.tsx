'use client'

import { useSuspenseMaxios } from '@maxios/react'
import { favourites, withFavourite } from '@/lib/api'

export function Star({ id }: { id: number }) {
  const { data: ids, mutate } = useSuspenseMaxios(favourites.list)
  const isOn = ids.includes(id)
  const toggle = () => mutate((old) => withFavourite(old, id, !isOn), favourites.set(id, !isOn))
  return (
    <button aria-label={`Favourite ${id}`} aria-pressed={isOn} onClick={toggle}>
      {isOn ? '★' : '☆'}
    </button>
  )
}
