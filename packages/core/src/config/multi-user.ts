import { IS_NEXT_SERVER } from '../shared/next'
import { page } from '../shared/run'
import { tracksVisits } from '../shared/visit'
import type { Options } from './merge'

/** Whether one client serves many people. A page has one user, so there the option means nothing. */
export const isMultiUser = ({ multiUser = IS_NEXT_SERVER || tracksVisits() }: Options): boolean => multiUser && !page()
