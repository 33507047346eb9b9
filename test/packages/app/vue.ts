import { useMaxios } from '@maxios/vue'
import { createApp } from 'vue'
import { getBook } from './model.js'

function setup() {
  // @ts-expect-error The args are typed from the request function.
  useMaxios(getBook, { args: ['7'], auto: false })
  const { data } = useMaxios(getBook, { args: [7] })
  return () => data.value?.title
}

export const mount = (element: Element): void => void createApp({ setup }).mount(element)
