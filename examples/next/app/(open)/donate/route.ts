// Its invalidation reaches the cache of `Size`, although Next bundles the two apart.
import { books } from '@/lib/api'

export const POST = async (request: Request) => Response.json(await books.add(await request.json()))
