import { favourites, visitor, withFavourite } from '@maxios/demo-models'

export const useLibrary = defineStore('library', () => {
  const { data: me, suspense: untilKnown } = useMaxios(visitor.get)
  const { data: stars, mutate } = useMaxios(favourites.list, { auto: () => !!me.value, initialData: [] })

  function setStar(id: number, on: boolean) {
    mutate((ids) => withFavourite(ids, id, on), favourites.set(id, on))
  }

  return { me, stars, setStar, untilKnown }
})
