'use client'

export { MaxiosProvider } from './provider'
export { useInfiniteMaxios } from './use-infinite-maxios'
export type { UseInfiniteMaxiosResult } from './use-infinite-maxios'
export { useMaxios } from './use-maxios'
export type { UseMaxiosResult } from './use-maxios'
export { useSuspenseMaxios } from './use-suspense-maxios'
export type { UseSuspenseMaxiosResult } from './use-suspense-maxios'
