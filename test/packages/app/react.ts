import { useMaxios } from '@maxios/react'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import { getBook } from './model.js'

function Title() {
  // @ts-expect-error The args are typed from the request function.
  useMaxios(getBook, { args: ['7'], auto: false })
  return useMaxios(getBook, { args: [7] }).data?.title
}

export const mount = (element: Element): void => createRoot(element).render(createElement(Title))
