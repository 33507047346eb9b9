// Static, because a plain `useMaxios` loads in the browser.
import { Favourites } from '@/components/Favourites'

export default function Page() {
  return <Favourites />
}
